package dev.jmmcheck.internal.report.html;

import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Builds markup, or inline SVG. Tags and attribute names must be our own. Text and attribute values
 * may be anyone's: they are always escaped, and there is no way to add raw markup.
 */
public final class Html {
  private final StringBuilder markup = new StringBuilder();
  private final Deque<String> openTags = new ArrayDeque<>();

  /** Opens an element. Attributes come as name, value, name, value. */
  public Html open(String tag, String... attributes) {
    markup.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      markup
          .append(' ')
          .append(attributes[i])
          .append("=\"")
          .append(escape(attributes[i + 1]))
          .append('"');
    }
    markup.append('>');
    openTags.push(tag);
    return this;
  }

  /** Closes the innermost open element. */
  public Html close() {
    markup.append("</").append(openTags.pop()).append('>');
    return this;
  }

  /** Adds text. Line ends and other control characters show as escapes. */
  public Html text(String text) {
    markup.append(escape(text));
    return this;
  }

  /** Adds text that may be broken across lines after its dots. */
  public Html name(String text) {
    markup.append(escape(text).replace(".", ".<wbr>"));
    return this;
  }

  public Html element(String tag, String text, String... attributes) {
    return open(tag, attributes).text(text).close();
  }

  public Html element(String tag, Html content, String... attributes) {
    return open(tag, attributes).add(content).close();
  }

  public Html add(Html content) {
    markup.append(content.markup());
    return this;
  }

  String markup() {
    if (!openTags.isEmpty()) {
      throw new IllegalStateException("not closed: " + openTags);
    }
    return markup.toString();
  }

  static String escape(String text) {
    return Spelling.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
