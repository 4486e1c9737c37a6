package dev.jmmcheck.internal.demo;

import dev.jmmcheck.internal.model.MemoryModel;

/** The words that the course says in the same way at a terminal and on a page. */
final class Glossary {
  static final String INTRODUCTION =
      "Threads do not simply take turns. Compilers and processors reorder memory accesses, so a thread can read a value that is already out of date."
          + " Each lesson has a small program that fails, the execution in which it does, and a repair that is checked against every execution.";

  static final String TABLE =
      "What each version can do under each model, with races allowed and assertions only noted.";

  static final String REAL =
      "The column 'here' counts runs on this machine's real threads. A count of 0 proves nothing, and the first hang ends the counting.";

  private Glossary() {}

  static String of(MemoryModel model) {
    return switch (model) {
      case SC -> "threads take turns, and a read sees the newest write";
      case TSO -> "an x86 processor, where a write may wait in a buffer";
      case JMM -> "Java's own model, which holds for any compiler and processor";
    };
  }
}
