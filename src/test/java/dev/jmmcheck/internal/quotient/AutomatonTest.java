package dev.jmmcheck.internal.quotient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.quotient.Automaton.LayerKind;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The automata of the catalogue's usual clients. A state is its predicates' truth, in order. */
class AutomatonTest {
  private static List<String> transitions(Automaton automaton) {
    return automaton.transitions().stream()
        .map(
            each ->
                "%s %s %s"
                    .formatted(
                        truth(automaton, each.from()),
                        automaton.layers().get(each.layer()).name(),
                        truth(automaton, each.to())))
        .distinct()
        .toList();
  }

  private static String truth(Automaton automaton, int state) {
    var truth = new StringBuilder();
    for (int i = 0; i < automaton.predicates().size(); i++) {
      truth.append((automaton.states().get(state) >> i & 1) == 1 ? 'T' : 'F');
    }
    return truth.toString();
  }

  @Test
  void theMichaelScottQueueHasFourStates() {
    Automaton automaton = Quotients.listed("ms-queue").automaton();
    assertThat(automaton.predicates()).containsExactly("head = tail", "tail.next = null");
    assertThat(automaton.states()).hasSize(4);
    assertThat(automaton.initial()).map(state -> truth(automaton, state)).containsExactly("TT");
    assertThat(transitions(automaton))
        .containsExactlyInAnyOrder(
            "TT put writes Node.next TF",
            "FT put writes Node.next FF",
            "TF put writes tail FT",
            "TF poll writes tail FT",
            "FF put writes tail FT",
            "FT poll writes head TT",
            "FT poll writes head FT",
            "FF poll writes head TF",
            "FF poll writes head FF",
            "TT poll only reads TT");
  }

  @Test
  void aDequeueMakesAnotherFail() {
    assertThat(Quotients.listed("ms-queue", "P/t,t/").automaton().layers())
        .filteredOn(layer -> layer.name().equals("poll writes head"))
        .extracting(LayerKind::defeats)
        .containsExactly(List.of("poll"));
  }

  @Test
  void treibersStackHasTwo() {
    Automaton automaton = Quotients.listed("treiber-stack").automaton();
    assertThat(transitions(automaton))
        .containsExactlyInAnyOrder(
            "T push writes top F",
            "F push writes top F",
            "F pop writes top F",
            "F pop writes top T",
            "T pop only reads T");
    assertThat(automaton.layers())
        .filteredOn(layer -> layer.source() != null)
        .extracting(LayerKind::defeats)
        .containsOnly(List.of("pop", "push"));
  }

  @Test
  void counter() {
    assertThat(transitions(Quotients.listed("counter").automaton()))
        .containsExactlyInAnyOrder(
            "T increment writes count F",
            "F increment writes count F",
            "F decrement writes count F",
            "F decrement writes count T",
            "T decrement only reads T");
  }

  @Test
  void evenOdd() {
    assertThat(transitions(Quotients.listed("even-odd").automaton()))
        .containsExactlyInAnyOrder(
            "T makeOdd writes number F",
            "F makeEven writes number T",
            "T makeEven only reads T",
            "F makeOdd only reads F");
  }

  @Test
  void aDescriptorIsInstalledAndThenCarriedOutByAnyone() {
    assertThat(transitions(Quotients.listed("descriptor").automaton()))
        .containsExactlyInAnyOrder(
            "TF append writes descriptor FT",
            "FF append writes descriptor FT",
            "FT append writes RefCell FF",
            "FT get writes RefCell FF",
            "TF get only reads TF",
            "FF get only reads FF",
            "TF size only reads TF",
            "FT size only reads FT",
            "FF size only reads FF");
  }

  @Test
  void aListSetIsInEveryStateThatTwoKeysAllow() {
    Automaton automaton = Quotients.listed("list-set").automaton();
    // A marked node beside both keys would take a second node for one, and an add unlinks the
    // first.
    assertThat(automaton.states()).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6);
    assertThat(transitions(automaton))
        .contains("TTF remove writes Node.next FTT", "FFT add writes head FFF");
  }
}
