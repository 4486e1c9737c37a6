package dev.jmmcheck.internal.quotient;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import example.quotient.Scripts;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quotient is complete and optimal: it has one representative of each class, and no more. */
class BruteForceTest {
  @Provide
  Arbitrary<List<String>> programs() {
    var script = Arbitraries.strings().withChars("rRwWcCiIdbBv").ofMinLength(1);
    return Arbitraries.oneOf(
        script.ofMaxLength(3).list().ofSize(2), script.ofLength(1).list().ofSize(3));
  }

  @Property(tries = 60, seed = "8")
  void onRandomPrograms(@ForAll("programs") List<String> scripts) {
    Quotient quotient = Quotients.of(Target.of(Scripts.class, "main", scripts));
    var all = new BruteForce(scripts);
    assertAgree(quotient, all);
    for (Representative representative : quotient.shown()) {
      var steps = all.stepsOf(digitsOf(representative)).iterator();
      for (Layer layer : representative.layers()) {
        for (Move move : layer.steps()) {
          BruteForce.Step step = steps.next();
          assertThat(step.writes()).isEqualTo(move.equals(layer.write()));
          int[] cells = step.after();
          int state = (cells[0] % 2 == 0 ? 1 : 0) + (cells[0] == cells[1] ? 2 : 0);
          assertThat(state).isEqualTo(layer.reads().contains(move) ? layer.from() : layer.to());
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ms-queue | /P,t/ | p t",
        "ms-queue | /P,P/ | p p",
        "counter | /id,d/ | id d",
        "counter | /i,i,d/ | i i d"
      })
  void onTheCataloguesObjects(String name, String client, String scripts) {
    assertAgree(Quotients.listed(name, client), new BruteForce(List.of(scripts.split(" "))));
  }

  private static void assertAgree(Quotient quotient, BruteForce all) {
    assertThat(quotient.isExact()).isTrue();
    assertThat(quotient.classes()).isEqualTo(all.classes());
    assertThat(quotient.interleavings()).isEqualTo(all.interleavings());
    List<Integer> represented = new ArrayList<>();
    for (Representative representative : quotient.shown()) {
      String digits = digitsOf(representative);
      assertThat(all.classOf(digits)).as("the class of " + digits).isNotNull();
      assertThat(representative.interleavings()).isEqualTo(all.sizeOfClass(digits));
      represented.add(all.classOf(digits));
    }
    assertThat(represented).doesNotHaveDuplicates().hasSize(all.classes());
  }

  private static String digitsOf(Representative representative) {
    return representative.layers().stream()
        .flatMap(layer -> layer.steps().stream())
        .map(move -> String.valueOf(move.thread()))
        .collect(joining());
  }
}
