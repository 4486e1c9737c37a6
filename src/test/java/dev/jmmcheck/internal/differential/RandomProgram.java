package dev.jmmcheck.internal.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What each thread does. The first is the main thread, which starts the others before its
 * operations, and waits for them and for the pools afterwards.
 */
record RandomProgram(List<List<Operation>> threads) {
  static final int TARGET = 1;

  Stream<Template> templates() {
    return threads.stream().flatMap(List::stream).flatMap(Operation::templates);
  }

  Set<Feature> features() {
    return templates().map(Template::feature).collect(Collectors.toSet());
  }

  /** The programs that lack one operation, with or without what is inside it. */
  List<RandomProgram> smaller() {
    List<RandomProgram> smaller = new ArrayList<>();
    for (int i = 0; i < threads.size(); i++) {
      for (List<Operation> fewer : smaller(threads.get(i))) {
        smaller.add(new RandomProgram(replace(threads, i, List.of(fewer))));
      }
    }
    smaller.sort((a, b) -> Long.compare(a.templates().count(), b.templates().count()));
    return smaller;
  }

  private static List<List<Operation>> smaller(List<Operation> operations) {
    List<List<Operation>> smaller = new ArrayList<>();
    for (int i = 0; i < operations.size(); i++) {
      Operation operation = operations.get(i);
      smaller.add(replace(operations, i, List.of()));
      if (!operation.body().isEmpty()) {
        smaller.add(replace(operations, i, operation.body()));
      }
      for (List<Operation> body : smaller(operation.body())) {
        smaller.add(replace(operations, i, List.of(new Operation(operation.template(), body))));
      }
    }
    return smaller;
  }

  private static <T> List<T> replace(List<T> list, int index, List<T> replacement) {
    List<T> copy = new ArrayList<>(list);
    copy.remove(index);
    copy.addAll(index, replacement);
    return copy;
  }
}
