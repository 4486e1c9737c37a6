package dev.jmmcheck.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Measures, pads and wraps printable text for a terminal. */
final class Layout {
  static final int PAGE_WIDTH = 100;

  private static final String HANG = "  ";
  private static final Set<String> SIGNS = Set.of("->", "=", "to");

  private Layout() {}

  /** The columns that the text takes, which is never less than its length. */
  static int width(String text) {
    return text.codePoints().map(Layout::width).sum();
  }

  /** East Asian scripts and emoji take two columns. */
  private static int width(int c) {
    boolean wide =
        (c >= 0x1100 && c <= 0x115F)
            || (c >= 0x2E80 && c <= 0xA4CF)
            || (c >= 0xAC00 && c <= 0xD7A3)
            || (c >= 0xF900 && c <= 0xFAFF)
            || (c >= 0xFE30 && c <= 0xFE6F)
            || (c >= 0xFF00 && c <= 0xFF60)
            || (c >= 0xFFE0 && c <= 0xFFE6)
            || Character.isSupplementaryCodePoint(c);
    return wide ? 2 : 1;
  }

  static String padRight(String text, int width) {
    return text + " ".repeat(Math.max(0, width - width(text)));
  }

  static String padLeft(String text, int width) {
    return " ".repeat(Math.max(0, width - width(text))) + text;
  }

  /** Wraps to the page, with every line indented alike. */
  static List<String> paragraph(String indent, String text) {
    return wrap(text, PAGE_WIDTH - indent.length(), "").stream().map(indent::concat).toList();
  }

  /** Wraps to the page, with later lines indented further than the first. */
  static List<String> item(String indent, String text) {
    return hanging(text, PAGE_WIDTH - indent.length()).stream().map(indent::concat).toList();
  }

  /** Wraps to a width of at least 4, with later lines indented. */
  static List<String> hanging(String text, int width) {
    return wrap(text, width, HANG);
  }

  private static List<String> wrap(String text, int width, String hang) {
    List<String> lines = new ArrayList<>();
    String rest = text;
    do {
      String indent = lines.isEmpty() ? "" : hang;
      int end = lineEnd(rest, width - indent.length());
      lines.add(indent + rest.substring(0, end).stripTrailing());
      rest = rest.substring(end).stripLeading();
    } while (!rest.isEmpty());
    return lines;
  }

  /** Breaks at a space if it can, else before a dot, else at the margin. */
  private static int lineEnd(String text, int width) {
    int margin = 0;
    int used = 0;
    while (margin < text.length() && used + width(text.codePointAt(margin)) <= width) {
      used += width(text.codePointAt(margin));
      margin = text.offsetByCodePoints(margin, 1);
    }
    if (margin == text.length()) {
      return margin;
    }
    int space = text.lastIndexOf(' ', margin);
    if (space > 0) {
      // A sign stays with its value, if the two fit on the next line.
      int before = text.lastIndexOf(' ', space - 1);
      int after = (text + " ").indexOf(' ', space + 1);
      boolean keepsSign =
          before > 0
              && SIGNS.contains(text.substring(before + 1, space))
              && width(HANG + text.substring(before + 1, after)) <= width;
      return keepsSign ? before : space;
    }
    int dot = text.lastIndexOf('.', margin);
    return dot > margin / 3 ? dot : margin;
  }
}
