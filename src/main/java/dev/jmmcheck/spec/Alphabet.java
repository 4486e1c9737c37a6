package dev.jmmcheck.spec;

import dev.jmmcheck.internal.probe.Probe;
import java.util.List;

/** The calls that clients are generated from: a letter for each operation and argument. */
final class Alphabet {
  private final Operation[] operations;
  private final int[] variants;
  private final int[] groups;

  Alphabet(List<Operation> all) {
    int size = 0;
    for (Operation operation : all) {
      size += letters(operation);
    }
    operations = new Operation[size];
    variants = new int[size];
    groups = new int[size];
    int letter = 0;
    for (Operation operation : all) {
      for (int variant = 0; variant < letters(operation); variant++, letter++) {
        operations[letter] = operation;
        variants[letter] = variant;
        groups[letter] = operation.group;
      }
    }
  }

  <S> Client<S> chooseClient(Specification<S, ?> specification, int maxThreads, int maxCalls) {
    int[] chosen = Probe.chooseClient(groups, maxThreads, maxCalls);
    Client<S> client = specification.client();
    int fresh = 0;
    for (int i = 0; i < chosen.length; i += 2) {
      int letter = chosen[i + 1];
      Operation operation = operations[letter];
      Call call = operation;
      if (operation.arguments.length > 0) {
        call = operation.with(operation.arguments[variants[letter]]);
      } else if (operation.takesArgument) {
        call = operation.with(++fresh);
      }
      client = client.in(chosen[i], call);
    }
    return client;
  }

  private static int letters(Operation operation) {
    return Math.max(1, operation.arguments.length);
  }
}
