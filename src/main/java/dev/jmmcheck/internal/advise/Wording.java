package dev.jmmcheck.internal.advise;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Violation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Advice in words. */
final class Wording {
  private static final int LONGEST_DETAIL = 200;
  private static final String SCOPE =
      "This advice holds for this scenario alone: its threads, operations and sizes.\n"
          + "Another client of the same code may need more.";

  private final Advice advice;
  private final List<String> paragraphs = new ArrayList<>();

  private Wording(Advice advice) {
    this.advice = advice;
  }

  static String report(Advice advice) {
    var wording = new Wording(advice);
    wording.write();
    return String.join("\n\n", wording.paragraphs);
  }

  /** The method, or where the API has none, the mode. */
  static String spell(ModeSite modeSite, Mode mode) {
    return requireNonNullElse(modeSite.spelling(mode), Spelling.of(mode));
  }

  static String reason(Obstacle obstacle) {
    String detail = Spelling.brief(obstacle.detail(), LONGEST_DETAIL);
    return switch (obstacle.reason()) {
      case VIOLATION -> describe(obstacle.check().violation().orElseThrow());
      case UNDECIDED -> "undecided: " + detail;
      case LOAD_BUFFERING -> "no violation, but load buffering, which could not be explored";
      case NEW_OUTCOME -> "no violation, but the new outcome " + detail;
      case NEW_NOTE -> "no violation, but the new note " + detail;
      case ALLOWED_RACE -> "no violation, but races are allowed, so a new one would not show";
      case NO_SUCH_METHOD -> "verifies, but this API has no such method";
    };
  }

  private void write() {
    Conclusion baseline = advice.baseline();
    paragraphs.add(baseline.headline() + failureOf(baseline));
    switch (advice.kind()) {
      case WEAKEN, KEEP -> writeWeakening();
      case STRENGTHEN -> writeRepair();
      case UNMENDABLE -> writeUnfixable(requireNonNull(advice.evidence()));
      case UNDECIDED ->
          paragraphs.add("There is no advice, since a search stopped early: " + advice.limit());
    }
  }

  private void writeWeakening() {
    if (advice.items().isEmpty()) {
      paragraphs.add("The scenario's threads run no ordered access or fence of its own code.");
    } else if (advice.changes().isEmpty()) {
      paragraphs.add("No mode " + (advice.limit() == null ? "can" : "is known to") + " be weaker.");
    } else {
      writeChanges(
          "It still verifies with ", "these weaker modes, all together", "this weaker mode");
    }
    List<String> lines = new ArrayList<>();
    for (Item item : advice.items()) {
      if (!item.obstacles().isEmpty() || !item.changes()) {
        lines.add(Spelling.printable(item.modeSite().place() + " " + item.to()));
        if (item.obstacles().isEmpty()) {
          lines.add("  this API has no weaker form");
        }
        item.obstacles().forEach(obstacle -> addObstacle(item.modeSite(), obstacle, lines));
      }
    }
    addList("Why these go no lower:", lines);
    addList(
        "These never run beside another thread, so the scenario says nothing of them:",
        advice.idle().stream()
            .map(site -> Spelling.printable(new Item(site, site.mode(), List.of()).text()))
            .toList());
    advice.items().stream()
        .flatMap(item -> item.obstacles().stream())
        .map(obstacle -> obstacle.check().traceFile())
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(file -> paragraphs.add("To see why, replay a trace:\n  " + replay(file)));
    writeCaveats("weaker modes");
  }

  private static void addObstacle(ModeSite modeSite, Obstacle obstacle, List<String> lines) {
    String when = obstacle.fineAlone() ? " is fine alone, but not with the changes above" : "";
    lines.add("  " + spell(modeSite, obstacle.mode()) + when + ": " + obstacle.text());
    Conclusion check = obstacle.check();
    if (check.traceFile() != null || check.saveFailure() != null) {
      lines.add("    " + (check.traceFile() != null ? check.traceFile() : check.saveFailure()));
    }
  }

  private void writeRepair() {
    writeChanges("It verifies with ", "these changes, each of them needed", "this change");
    if (advice.changes().stream().anyMatch(item -> item.modeSite().mode() == Mode.PLAIN)) {
      paragraphs.add(
          "No stronger mode of the ordered accesses alone mends it. If a lock or a flag was meant\n"
              + "to guard what is plain here, the fault is in that, and this would only hide it.");
    }
    writeCaveats("a smaller repair");
  }

  private void writeUnfixable(Conclusion underSc) {
    String allVolatile = "No mode will mend it: it fails with every access volatile";
    paragraphs.add(
        switch (underSc.status()) {
          case VIOLATED -> allVolatile + ", and under sc too." + failureOf(underSc);
          case VERIFIED ->
              allVolatile
                  + ".\nIt passes under sc, so the order that it lacks is inside the JDK or needs a fence.";
          case INCOMPLETE ->
              allVolatile + ".\nThe search under sc stopped early: " + advice.limit();
        });
  }

  private void writeChanges(String start, String several, String one) {
    List<Item> changes = advice.changes();
    var findings = requireNonNull(advice.evidence()).findings();
    long executions = findings.executions();
    String notes =
        findings.notes().isEmpty() ? "" : ", note: " + String.join(", ", findings.notes());
    String which = changes.size() == 1 ? one : several;
    addList(
        start
            + (advice.limit() == null ? which : which.replace(", each of them needed", ""))
            + (" (" + executions + (executions == 1 ? " execution" : " executions") + notes + "):"),
        changes.stream().map(item -> Spelling.printable(item.text())).toList());
  }

  private void writeCaveats(String missed) {
    if (advice.limit() != null) {
      paragraphs.add("A search stopped early, so there may be " + missed + ": " + advice.limit());
    }
    paragraphs.add(SCOPE);
  }

  private void addList(String heading, List<String> lines) {
    if (!lines.isEmpty()) {
      paragraphs.add(heading + "\n  " + String.join("\n  ", lines));
    }
  }

  private String failureOf(Conclusion check) {
    if (check.violation().isEmpty()) {
      return "";
    }
    Path file = check.traceFile();
    return ("\n  " + describe(check.violation().get()))
        + ("\n  " + (file == null ? check.saveFailure() : replay(file)));
  }

  private String replay(Path file) {
    return advice.baseline().replayCommand(file);
  }

  private static String describe(Violation violation) {
    String message = violation.message().replace(", and neither happens before the other", "");
    String kind =
        violation.kind() == Violation.Kind.DATA_RACE ? "" : Spelling.of(violation.kind()) + ": ";
    return kind + Spelling.brief(message, LONGEST_DETAIL);
  }
}
