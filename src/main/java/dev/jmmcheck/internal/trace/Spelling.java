package dev.jmmcheck.internal.trace;

import java.util.Locale;

/** How constants and users' text are spelled in traces, reports and messages. */
public final class Spelling {
  private Spelling() {}

  /** {@code DATA_RACE} is {@code data-race}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Escapes, as Java and JSON do, every character that a terminal would obey or hide. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      switch (c) {
        case '\n' -> out.append("\\n");
        case '\r' -> out.append("\\r");
        case '\t' -> out.append("\\t");
        default -> {
          if (isUnprintable(c)) {
            for (char unit : Character.toChars(c)) {
              out.append(String.format(Locale.ROOT, "\\u%04x", (int) unit));
            }
          } else {
            out.appendCodePoint(c);
          }
        }
      }
    }
    return out.toString();
  }

  /** Printable text, cut to {@code maxLength} with an ellipsis in the middle. */
  public static String brief(String text, int maxLength) {
    String printable = printable(text);
    if (printable.length() <= maxLength) {
      return printable;
    }
    int kept = maxLength - "...".length();
    int headEnd = kept - kept / 2;
    int tailStart = printable.length() - kept / 2;
    headEnd -= Character.isLowSurrogate(printable.charAt(headEnd)) ? 1 : 0;
    tailStart += Character.isLowSurrogate(printable.charAt(tailStart)) ? 1 : 0;
    return printable.substring(0, headEnd) + "..." + printable.substring(tailStart);
  }

  /** Fixed ranges, since the JDK's Unicode tables change and a trace's bytes must not. */
  private static boolean isUnprintable(int c) {
    return Character.isISOControl(c)
        || c == 0x061C // Arabic letter mark
        || (c >= 0x200B && c <= 0x200F) // zero-width characters and direction marks
        || (c >= 0x2028 && c <= 0x202E) // line separators and direction overrides
        || (c >= 0x2060 && c <= 0x206F) // invisible operators and direction isolates
        || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) // half of a pair
        || c == 0xFEFF // byte-order mark
        || (c >= 0xE0000 && c <= 0xE007F); // tags
  }
}
