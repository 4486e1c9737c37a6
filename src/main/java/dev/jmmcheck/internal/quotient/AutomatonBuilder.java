package dev.jmmcheck.internal.quotient;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.quotient.Automaton.LayerKind;
import dev.jmmcheck.internal.quotient.Automaton.Transition;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Gathers the layers of one representative after another into an automaton. */
final class AutomatonBuilder {
  private final Set<Integer> initial = new TreeSet<>();
  private final Set<Seen> seen = new HashSet<>();
  private final Map<Key, Details> kinds =
      new TreeMap<>(
          Comparator.comparing(Key::onlyReads)
              .thenComparing(Key::file)
              .thenComparingInt(Key::line)
              .thenComparing(Key::call));

  private record Key(boolean onlyReads, String file, int line, String call) {}

  private record Details(String source, Set<String> variables, Set<String> defeats) {}

  private record Seen(int from, Key layer, int to) {}

  void add(Representative representative) {
    initial.add(representative.initialState());
    for (Layer layer : representative.layers()) {
      Move write = layer.write();
      if (write != null) {
        SourceLine source = requireNonNull(write.event().source());
        var key = new Key(false, source.file(), source.line(), write.call());
        Details details = note(new Seen(layer.from(), key, layer.to()), source.toString());
        details.variables.add(Phrases.shorten(write.variable(), write));
        layer.defeated().forEach(failure -> details.defeats.add(failure.call()));
      }
      for (int state : layer.loopsIn()) {
        note(new Seen(state, new Key(true, "", 0, layer.reads().get(0).call()), state), "");
      }
    }
  }

  /** Numbers the states breadth first, so that the order of the search does not show. */
  Automaton automaton(List<String> predicates) {
    List<Key> keys = List.copyOf(kinds.keySet());
    List<Seen> byLayer = new ArrayList<>(seen);
    byLayer.sort(
        Comparator.comparing((Seen each) -> keys.indexOf(each.layer)).thenComparing(Seen::to));
    List<Integer> states = new ArrayList<>(initial);
    List<Transition> transitions = new ArrayList<>();
    for (int from = 0; from < states.size(); from++) {
      for (Seen next : byLayer) {
        if (next.from == states.get(from)) {
          if (!states.contains(next.to)) {
            states.add(next.to);
          }
          transitions.add(new Transition(from, keys.indexOf(next.layer), states.indexOf(next.to)));
        }
      }
    }
    transitions.sort(Comparator.comparing(Transition::from).thenComparing(Transition::to));
    List<LayerKind> layers = new ArrayList<>();
    kinds.forEach(
        (key, details) ->
            layers.add(
                new LayerKind(
                    key.call,
                    key.onlyReads ? null : details.source,
                    List.copyOf(details.variables),
                    List.copyOf(details.defeats))));
    List<Integer> starts = initial.stream().map(states::indexOf).toList();
    return new Automaton(predicates, states, starts, layers, transitions);
  }

  private Details note(Seen transition, String source) {
    seen.add(transition);
    return kinds.computeIfAbsent(
        transition.layer, unused -> new Details(source, new TreeSet<>(), new TreeSet<>()));
  }
}
