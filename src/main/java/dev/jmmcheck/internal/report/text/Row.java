package dev.jmmcheck.internal.report.text;

import java.util.List;

/**
 * One step in the table of an execution.
 *
 * @param label a mark, if any, and the id of the event
 * @param thread whose column holds it, or {@link #ACROSS}
 * @param notes remarks that go under the text
 * @param source its file and line, or empty
 */
record Row(String label, int thread, String text, List<String> notes, String source) {
  /** In place of a thread: the row runs across all columns. */
  static final int ACROSS = -1;
}
