package dev.jmmcheck.internal.report.page;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.List;

/** The access modes in a line each, for a reader who has not met them. */
public final class ModeGlossary {
  private ModeGlossary() {}

  public static Html html() {
    var html = new Html().open("dl", "class", "terms");
    for (Mode mode : List.of(Mode.PLAIN, Mode.OPAQUE, Mode.RELEASE, Mode.ACQUIRE, Mode.VOLATILE)) {
      html.element("dt", Spelling.of(mode)).element("dd", meaning(mode));
    }
    return html.close();
  }

  static String meaning(Mode mode) {
    return switch (mode) {
      case PLAIN -> "An ordinary field. No promise while another thread may be using it.";
      case OPAQUE ->
          "The value gets through in the end, and never goes back. It says nothing of other variables.";
      case RELEASE -> "A write that also publishes all that its thread did before it.";
      case ACQUIRE ->
          "A read that, if it sees a release, also sees all that the release published.";
      case VOLATILE -> "Release and acquire, and all threads agree on one order of these accesses.";
    };
  }
}
