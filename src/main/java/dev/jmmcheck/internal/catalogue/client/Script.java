package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;

/**
 * A client written as text, such as {@code P/Pt,t/tt}: what runs first, then the threads with
 * commas between them, then what runs last. Each letter is an operation, and its place in the text,
 * from 1, is its item.
 */
final class Script {
  /** The result of an operation that returns nothing. */
  static final int VOID = -1;

  /** The result of an operation that finds no item. */
  static final int EMPTY = 0;

  final String text;
  private final int[] results;

  Script(String text) {
    this.text = text;
    results = new int[text.length()];
  }

  /** Runs the script, and records its results as the outcome. */
  static Script run(String text, Operations operations) {
    Script script = new Script(text);
    int open = text.indexOf('/');
    int close = text.lastIndexOf('/');
    Runnable[] threads = new Runnable[script.count(',') + 1];
    for (int i = 0, start = open + 1; i < threads.length; i++) {
      int from = start;
      int to = i == threads.length - 1 ? close : text.indexOf(',', from);
      threads[i] = () -> script.perform(from, to, operations);
      start = to + 1;
    }
    script.perform(0, open, operations);
    Threads.run(threads);
    script.perform(close + 1, text.length(), operations);
    Outcomes.record(script.outcome());
    return script;
  }

  void perform(int from, int to, Operations operations) {
    for (int i = from; i < to; i++) {
      results[i] = operations.apply(text.charAt(i), i + 1);
    }
  }

  /** Returns the text with each result after its operation, such as {@code P/Pt1,t3/t0t0}. */
  String outcome() {
    StringBuilder outcome = new StringBuilder();
    for (int i = 0; i < results.length; i++) {
      outcome.append(text.charAt(i));
      if (text.charAt(i) >= 'A' && results[i] != VOID) {
        outcome.append(results[i]);
      }
    }
    return outcome.toString();
  }

  int count(char operation) {
    int count = 0;
    for (int i = 0; i < text.length(); i++) {
      count += text.charAt(i) == operation ? 1 : 0;
    }
    return count;
  }

  /** Counts the operations of one kind that had the result. */
  int count(char operation, int result) {
    int count = 0;
    for (int i = 0; i < results.length; i++) {
      count += text.charAt(i) == operation && results[i] == result ? 1 : 0;
    }
    return count;
  }

  /** For scripts in which capitals add, and small letters remove until nothing is left. */
  void expectEachItemRemovedOnce() {
    int[] removals = new int[results.length + 1];
    for (int i = 0; i < results.length; i++) {
      if (text.charAt(i) >= 'a') {
        removals[results[i]]++;
      }
    }
    for (int i = 0; i < results.length; i++) {
      int added = text.charAt(i) >= 'A' && text.charAt(i) <= 'Z' ? 1 : 0;
      Expect.equal("removals of an item", added, removals[i + 1]);
    }
  }

  /** What the letters mean. */
  interface Operations {
    int apply(char operation, int item);
  }
}
