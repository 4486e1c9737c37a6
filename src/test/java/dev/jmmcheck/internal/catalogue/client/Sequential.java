package dev.jmmcheck.internal.catalogue.client;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Finds a script's outcomes on a plain sequential object, by trying every interleaving. */
final class Sequential {
  private final String text;
  private final Supplier<Script.Operations> model;
  private final Set<String> outcomes = new TreeSet<>();

  private Sequential(String text, Supplier<Script.Operations> model) {
    this.text = text;
    this.model = model;
  }

  static Set<String> outcomes(String text, Supplier<Script.Operations> model) {
    Sequential search = new Sequential(text, model);
    int open = text.indexOf('/');
    int[] next =
        IntStream.range(open, text.lastIndexOf('/'))
            .filter(i -> !Character.isLetter(text.charAt(i)))
            .map(i -> i + 1)
            .toArray();
    search.interleave(next, new ArrayList<>());
    return search.outcomes;
  }

  static Script.Operations queue() {
    Script.Operations deque = deque();
    return (operation, item) -> deque.apply(operation == 'P' ? 'R' : 'l', item);
  }

  static Script.Operations stack() {
    Script.Operations deque = deque();
    return (operation, item) -> deque.apply(operation == 'P' ? 'R' : 'r', item);
  }

  static Script.Operations deque() {
    Deque<Integer> items = new ArrayDeque<>();
    return (operation, item) -> {
      if (Character.isLowerCase(operation)) {
        return Objects.requireNonNullElse(
            operation == 'l' ? items.pollFirst() : items.pollLast(), Script.EMPTY);
      }
      if (operation == 'L') {
        items.addFirst(item);
      } else {
        items.addLast(item);
      }
      return Script.VOID;
    };
  }

  private void interleave(int[] next, List<Integer> order) {
    boolean done = true;
    for (int thread = 0; thread < next.length; thread++) {
      if (Character.isLetter(text.charAt(next[thread]))) {
        done = false;
        order.add(next[thread]++);
        interleave(next, order);
        next[thread]--;
        order.remove(order.size() - 1);
      }
    }
    if (done) {
      Script script = new Script(text);
      Script.Operations object = model.get();
      script.perform(0, text.indexOf('/'), object);
      order.forEach(step -> script.perform(step, step + 1, object));
      script.perform(text.lastIndexOf('/') + 1, text.length(), object);
      outcomes.add(script.outcome());
    }
  }
}
