package dev.jmmcheck.internal.rewrite.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

class LocalBuildersTest {
  static Object escaped;

  @ParameterizedTest
  @CsvSource({
    "chain, 4",
    "nested, 6",
    "stored, 0",
    "passed, 0",
    "returned, 0",
    "oneOfTwo, 0",
    "givenAnArray, 0"
  })
  void findsOnlyTheCallsOnABuilderThatStaysOnTheStack(String name, int calls) throws IOException {
    var node = new ClassNode();
    new ClassReader(getClass().getName()).accept(node, 0);
    MethodNode method =
        node.methods.stream().filter(each -> each.name.equals(name)).findFirst().orElseThrow();

    assertThat(LocalBuilders.in(new Flow(node.name, method)).cardinality()).isEqualTo(calls);
  }

  static String chain(long number) {
    return new StringBuilder("a").append(number + 1).append(escaped).toString();
  }

  static String nested() {
    return new StringBuilder().append(new StringBuilder().append('a').toString()).toString();
  }

  static String stored() {
    return ((StringBuilder) (escaped = new StringBuilder())).append('a').toString();
  }

  static String passed() {
    return Objects.requireNonNull(new StringBuilder()).append('a').toString();
  }

  static String oneOfTwo(StringBuilder shared) {
    return (shared != null ? shared : new StringBuilder()).append('a').toString();
  }

  static Object returned() {
    return new StringBuilder().append('a');
  }

  static String givenAnArray(char[] letters) {
    return new StringBuilder().append(letters).toString();
  }
}
