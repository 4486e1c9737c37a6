package dev.jmmcheck.internal.advise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessApi;
import dev.jmmcheck.memory.IntCell;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every method that advice can name exists. */
class AccessApiTest {
  private static final Map<String, Access> OPERATIONS =
      Map.of(
          "get", Access.read(Mode.VOLATILE),
          "set", Access.write(Mode.VOLATILE),
          "compareAndSet", update(Update.COMPARE),
          "weakCompareAndSet", update(Update.WEAK_COMPARE),
          "getAndSet", update(Update.SET),
          "getAndAdd", update(Update.ADD));

  private static Access update(Update update) {
    return Access.update(update, Mode.VOLATILE, Access.Answer.OLD_VALUE);
  }

  private static Stream<String> methodsFor(AccessApi api, String operation, Access access) {
    Mode impossible =
        access.update() != Update.NONE
            ? Mode.PLAIN
            : access.equals(Access.read(Mode.VOLATILE)) ? Mode.RELEASE : Mode.ACQUIRE;
    return Arrays.stream(Mode.values())
        .filter(mode -> mode != impossible)
        .map(mode -> api.methodFor(operation, access, mode))
        .filter(Objects::nonNull);
  }

  private static List<String> methodsOf(Class<?> type) {
    return Arrays.stream(type.getMethods()).map(Method::getName).toList();
  }

  @Test
  void inTheLayerVarHandleAndTheAtomics() {
    Map.of(
            AccessApi.LAYER, IntCell.class,
            AccessApi.VAR_HANDLE, VarHandle.class,
            AccessApi.ATOMIC, AtomicInteger.class,
            AccessApi.ATOMIC_ARRAY, AtomicIntegerArray.class,
            AccessApi.FIELD_UPDATER, AtomicIntegerFieldUpdater.class)
        .forEach(
            (api, type) ->
                OPERATIONS.forEach(
                    (operation, access) ->
                        assertThat(methodsFor(api, operation, access))
                            .isNotEmpty()
                            .doesNotHaveDuplicates()
                            .isSubsetOf(methodsOf(type))));
  }

  @Test
  void inUnsafe() throws ClassNotFoundException {
    List<String> methods = methodsOf(Class.forName("sun.misc.Unsafe"));
    for (String type : List.of("Boolean", "Byte", "Int", "Long", "Double", "Object")) {
      assertThat(methodsFor(AccessApi.UNSAFE, "put" + type, OPERATIONS.get("set")))
          .hasSizeGreaterThan(1)
          .isSubsetOf(methods);
      assertThat(methodsFor(AccessApi.UNSAFE, "get" + type, OPERATIONS.get("get")))
          .hasSize(2)
          .isSubsetOf(methods);
    }
    assertThat(methodsFor(AccessApi.UNSAFE, "compareAndSwapInt", update(Update.COMPARE)))
        .containsExactly("compareAndSwapInt");
  }
}
