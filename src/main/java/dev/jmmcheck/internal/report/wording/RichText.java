package dev.jmmcheck.internal.report.wording;

import static java.util.stream.Collectors.joining;

import dev.jmmcheck.internal.report.html.Html;
import java.util.ArrayList;
import java.util.List;

/** Words for a terminal or a page. On a page, code is set apart and an event is a link. */
public record RichText(List<Span> spans) {
  static final RichText EMPTY = new RichText(List.of());

  /** What a span's text is. That of an event is its id. */
  enum Style {
    WORDS,
    CODE,
    EVENT
  }

  record Span(Style style, String text) {}

  /** Fills each {@code {}} of a template of ours. Users' text belongs in the parts. */
  public static RichText of(String template, RichText... parts) {
    String[] between = template.split("\\{}", -1);
    if (between.length != parts.length + 1) {
      throw new IllegalArgumentException(parts.length + " parts for: " + template);
    }
    List<Span> spans = new ArrayList<>(List.of(new Span(Style.WORDS, between[0])));
    for (int i = 0; i < parts.length; i++) {
      spans.addAll(parts[i].spans);
      spans.add(new Span(Style.WORDS, between[i + 1]));
    }
    return new RichText(spans);
  }

  public static RichText words(String text) {
    return new RichText(List.of(new Span(Style.WORDS, text)));
  }

  public static RichText code(String text) {
    return new RichText(List.of(new Span(Style.CODE, text)));
  }

  public static RichText event(int id) {
    return new RichText(List.of(new Span(Style.EVENT, String.valueOf(id))));
  }

  public static RichText join(String separator, List<RichText> parts) {
    List<Span> spans = new ArrayList<>();
    for (RichText part : parts) {
      spans.add(new Span(Style.WORDS, spans.isEmpty() ? "" : separator));
      spans.addAll(part.spans);
    }
    return new RichText(spans);
  }

  public String text() {
    return spans.stream()
        .map(span -> (span.style == Style.EVENT ? "event " : "") + span.text)
        .collect(joining());
  }

  public Html html() {
    var html = new Html();
    for (Span span : spans) {
      switch (span.style) {
        case WORDS -> html.text(span.text);
        case CODE -> html.open("code").name(span.text).close();
        case EVENT ->
            html.element(
                "a", "event " + span.text, "href", "#event-" + span.text, "data-goto", span.text);
      }
    }
    return html;
  }
}
