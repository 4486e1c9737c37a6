package dev.jmmcheck.internal.check;

import com.google.gson.JsonPrimitive;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.RacyFields;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A conclusion in words. */
final class Summary {
  private Summary() {}

  static String headline(Conclusion conclusion) {
    Findings findings = conclusion.findings();
    var line = new StringBuilder(conclusion.target().name());
    List<String> arguments = conclusion.target().shownArguments();
    if (!arguments.isEmpty()) {
      line.append(' ').append(Spelling.printable(ReplayCommand.quote(arguments)));
    }
    line.append(": ")
        .append(
            conclusion.passedAllSamples()
                ? conclusion.limit().orElseThrow()
                : Spelling.of(conclusion.status()));
    if (conclusion.violation().isPresent()) {
      line.append(" (").append(Spelling.of(conclusion.violation().get().kind())).append(')');
    }
    line.append(" under ").append(Spelling.of(conclusion.options().model()));
    if (conclusion.needsLoadBuffering()) {
      line.append(", by load buffering");
    }
    if (conclusion.replayed()) {
      line.append(", in the replayed execution");
    } else if (findings.failure() != null && findings.samples() > 0) {
      line.append(", found in ").append(samples(findings));
    } else if (!conclusion.passedAllSamples()
        && (findings.failure() == null || findings.executions() > 0)) {
      line.append(conclusion.status() == Conclusion.Status.VERIFIED ? ", " : ", after ")
          .append(findings.executions())
          .append(findings.executions() == 1 ? " execution" : " executions");
      if (findings.blocked() > 0) {
        line.append(" (and ").append(findings.blocked()).append(" blocked)");
      }
    }
    if (findings.cyclic().count() > 0) {
      line.append(", and ").append(findings.cyclic().count()).append(" more by load buffering");
    }
    if (!findings.notes().isEmpty()) {
      line.append(", note: ").append(String.join(", ", findings.notes()));
    }
    return line.toString();
  }

  static String report(Conclusion conclusion, boolean everyEvent) {
    Findings findings = conclusion.findings();
    List<String> paragraphs = new ArrayList<>(List.of(headline(conclusion)));
    Trace failure = findings.failure();
    if (failure != null) {
      paragraphs.add(TextReport.of(failure, everyEvent).stripTrailing());
      if (findings.racyFields().names().size() > 1) {
        paragraphs.add(allowingAll(findings.racyFields()));
      }
      addWhereSaved(conclusion, paragraphs);
      return String.join("\n\n", paragraphs);
    }
    if (conclusion.failsOnNotes()) {
      paragraphs.add("No failure was found, but --fail-on-notes accepts no result with a note.");
    } else if (conclusion.passedAllSamples()) {
      paragraphs.add("Random executions prove nothing: one that was not drawn may fail.");
    } else if (conclusion.limit().isPresent()) {
      paragraphs.add(
          "The search stopped early: "
              + conclusion.limit().get()
              + "\nAn execution that was not explored may fail"
              + (findings.samples() > 0
                  ? ", though there was no violation in " + samples(findings) + "."
                  : "."));
    }
    if (conclusion.options().division().checkpoint() != null
        && conclusion.shard() == null
        && conclusion.limit().filter(Summary::isOfTime).isPresent()) {
      paragraphs.add("The same command goes on from the checkpoint.");
    }
    if (findings.outlook() != null) {
      paragraphs.add(OutlookText.of(findings.outlook(), findings.executions()));
    }
    if (!findings.outcomes().isEmpty()) {
      paragraphs.add(outcomeTable(findings.outcomes(), "outcome"));
    }
    if (!findings.cyclic().outcomes().isEmpty()) {
      paragraphs.add(outcomeTable(findings.cyclic().outcomes(), "outcome by load buffering"));
    }
    for (String note : findings.notes()) {
      paragraphs.add(explain(note, findings.noteLines().getOrDefault(note, List.of())));
    }
    return String.join("\n\n", paragraphs);
  }

  static String samples(Findings findings) {
    return findings.samples() + (findings.samples() == 1 ? " sample" : " samples");
  }

  private static boolean isOfTime(String limit) {
    return limit.contains("(--timeout)") || limit.contains("interrupted");
  }

  private static String explain(String note, List<SourceLine> lines) {
    List<String> places = lines.stream().map(SourceLine::toString).distinct().toList();
    String where = places.isEmpty() ? "" : " at " + Spelling.printable(String.join(", ", places));
    return "Note "
        + note
        + where
        + Assumption.named(note).map(known -> ":\n" + known.explanation()).orElse("");
  }

  private static String allowingAll(RacyFields racy) {
    List<String> names = racy.names().stream().map(Spelling::printable).toList();
    String inPackage = racy.commonPackage();
    return "%s%d variables have races. If all are intended, allow them with one of:\n  --allow-race %s\n  @ModelCheck(allowRace = {%s})%s"
        .formatted(
            racy.complete() ? "In all, " : "At least ",
            names.size(),
            ReplayCommand.quote(List.of(String.join(",", names))),
            names.stream()
                .map(name -> new JsonPrimitive(name).toString())
                .collect(Collectors.joining(", ")),
            inPackage.isEmpty()
                ? ""
                : "\n  --allow-race "
                    + ReplayCommand.quote(List.of(Spelling.printable(inPackage))));
  }

  private static void addWhereSaved(Conclusion conclusion, List<String> paragraphs) {
    Path file = conclusion.traceFile();
    if (conclusion.saveFailure() != null) {
      paragraphs.add(conclusion.saveFailure());
    } else if (file != null && !conclusion.replayed()) {
      paragraphs.add(
          "To replay this execution:\n  "
              + ReplayCommand.of(
                  file, conclusion.target().classPath(), conclusion.options().limits()));
    }
  }

  private static String outcomeTable(Map<String, Long> outcomes, String heading) {
    var table = new StringBuilder("executions  " + heading);
    for (Map.Entry<String, Long> outcome : outcomes.entrySet()) {
      String count = outcome.getValue().toString();
      table
          .append('\n')
          .append(" ".repeat(Math.max(0, "executions".length() - count.length())))
          .append(count)
          .append("  ")
          .append(Spelling.printable(outcome.getKey()));
    }
    return table.toString();
  }
}
