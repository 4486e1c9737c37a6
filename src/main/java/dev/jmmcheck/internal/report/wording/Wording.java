package dev.jmmcheck.internal.report.wording;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.report.analysis.Accesses;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.TimeOut;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts the parts of a trace into words that are printable and of bounded length. */
public final class Wording {
  public static final int MOST_LISTED = 12;

  private static final int NAME_LENGTH = 80;
  private static final int VALUE_LENGTH = 60;
  private static final int THREAD_LENGTH = 30;
  private static final int MESSAGE_LINES = 12;
  private static final int MESSAGE_LINE_LENGTH = 400;
  private static final Pattern THROWABLE = Pattern.compile("([\\w.$]++)(?::|$)");

  /** A lambda goes by the method that it is written in: its number depends on the compiler. */
  private static final Pattern LAMBDA = Pattern.compile("^lambda\\$(.+)\\$\\d+$");

  private Wording() {}

  public static String name(String name) {
    return Spelling.brief(name, NAME_LENGTH);
  }

  /** The thread's name, with its number if the name alone would not tell it apart. */
  public static String thread(Trace trace, int thread) {
    String name = trace.threads().get(thread);
    String brief = Spelling.brief(name, THREAD_LENGTH);
    boolean unique = trace.threads().indexOf(name) == trace.threads().lastIndexOf(name);
    return unique && brief.equals(name) && !name.isBlank() ? name : brief + "#" + thread;
  }

  public static String location(TraceEvent event) {
    TraceLocation location = event.location();
    return location == null ? "?" : name(location.name());
  }

  public static String written(TraceEvent event) {
    return value(event.kind() == TraceEvent.Kind.UPDATE ? event.newValue() : event.value());
  }

  public static String source(@Nullable SourceLine source) {
    if (source == null) {
      return "";
    }
    return Spelling.brief(source.file(), VALUE_LENGTH)
        + (source.line() > 0 ? ":" + source.line() : "");
  }

  /** A line of a stack trace, which an IDE turns into a link. It is shortened towards the width. */
  public static String frame(SourceLine source, int width) {
    String place = "(" + source(source) + ")";
    String method = "." + name(LAMBDA.matcher(source.methodName()).replaceFirst("$1"));
    String className = name(source.className());
    int room = width - "    at ".length() - method.length() - place.length();
    if (className.length() > room) {
      className = simpleName(className);
    }
    return "at " + className + method + place;
  }

  /** The event as a call, such as {@code getAcquire flag -> 1}. */
  public static String call(Trace trace, TraceEvent event) {
    String operation = name(event.operation());
    if (Accesses.isMonitor(event)) {
      return monitorAction(event) + location(event);
    }
    if (Accesses.isLibraryCall(event)) {
      return "calls " + operation + " on " + location(event);
    }
    if (isWaitForSignal(event)) {
      return signalAction(event);
    }
    String access = operation + " " + location(event);
    String value = value(event.value());
    return switch (event.kind()) {
      case READ -> access + readResult(event) + value + unnamedMode(event);
      case WRITE -> access + " = " + value + unnamedMode(event);
      case UPDATE -> access + " from " + value + " to " + written(event) + unnamedMode(event);
      case FENCE -> fence(event.mode());
      case START -> "starts " + thread(trace, requireNonNullElse(event.otherThread(), 0));
      case JOIN -> "joins " + thread(trace, requireNonNullElse(event.otherThread(), 0));
      case CHOICE ->
          event.isStandstill() ? "waits until no thread can run" : operation + " -> " + value;
    };
  }

  /** Says what it takes for a read to miss a write that was released before its reference. */
  public static String dependentLoad(int read, int referenceLoad) {
    return "If event %d goes through the reference that event %d loads, it can miss the write only by passing that load. The specification allows that, and HotSpot does not do it today."
        .formatted(read, referenceLoad);
  }

  /** Such as {@code times out after 10 s}. */
  public static String timeOut(TimeOut timeOut) {
    int millis = timeOut.millis();
    return "times out after " + (millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms");
  }

  /** A sentence for each different wait that has timed out, up to a few. */
  public static List<String> timeOuts(Trace trace) {
    return trace.timeOuts().stream()
        .map(
            each ->
                "A wait of %s at %s %s."
                    .formatted(thread(trace, each.thread()), source(each.source()), timeOut(each)))
        .distinct()
        .limit(MOST_LISTED)
        .toList();
  }

  /** The event as a clause, such as {@code thread-1 reads 1 from flag (acquire, event 7)}. */
  public static String clause(Trace trace, int id) {
    TraceEvent event = trace.events().get(id);
    String action = call(trace, event);
    String detail = "";
    Mode mode = event.mode();
    if (Accesses.isLibraryCall(event)) {
      detail = "a " + Spelling.of(event.kind()) + ", ";
    } else if (event.location() != null
        && mode != null
        && !Accesses.isMonitor(event)
        && !isWaitForSignal(event)) {
      action = accessAction(event);
      detail = Spelling.of(mode) + ", ";
    }
    return thread(trace, event.thread()) + " " + action + " (" + detail + "event " + id + ")";
  }

  /** Whether it is a wait on a monitor or a condition that looks for its notification. */
  static boolean isWaitForSignal(TraceEvent event) {
    return event.kind() == TraceEvent.Kind.READ
        && event.operation().matches("wait|await\\w*")
        && location(event).startsWith("notification");
  }

  static String signalAction(TraceEvent event) {
    return "0".equals(event.value()) ? "waits to be notified" : "is notified";
  }

  /** The simple name of the class that an assertion's message starts with, or empty. */
  public static String throwable(Violation violation) {
    Matcher className = THROWABLE.matcher(violation.message());
    return className.lookingAt() ? name(simpleName(className.group(1))) : "";
  }

  /** The start of the violation's message, unless the events themselves say the same. */
  public static List<String> messageLines(Violation violation) {
    if (violation.kind() == Violation.Kind.DATA_RACE) {
      return List.of();
    }
    return violation
        .message()
        .strip()
        .lines()
        .limit(MESSAGE_LINES)
        .map(line -> Spelling.brief(line.replace("\t", "  "), MESSAGE_LINE_LENGTH))
        .toList();
  }

  public static String simpleName(String className) {
    return className.substring(className.lastIndexOf('.') + 1);
  }

  public static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String value(@Nullable String value) {
    return value == null ? "?" : Spelling.brief(value.isEmpty() ? "\"\"" : value, VALUE_LENGTH);
  }

  private static String accessAction(TraceEvent event) {
    String value = value(event.value());
    return switch (event.kind()) {
      case READ -> "reads " + value + " from " + location(event);
      case UPDATE -> "updates " + location(event) + " from " + value + " to " + written(event);
      default -> "writes " + value + " to " + location(event);
    };
  }

  static String monitorAction(TraceEvent event) {
    if (event.operation().equals("unlock")) {
      return "unlocks ";
    }
    return event.kind() == TraceEvent.Kind.READ ? "waits to lock " : "locks ";
  }

  private static String readResult(TraceEvent event) {
    if (event.spurious()) {
      return " fails spuriously, sees ";
    }
    return Accesses.isFailedUpdate(event) ? " fails, sees " : " -> ";
  }

  private static String fence(@Nullable Mode mode) {
    if (mode == null || !(mode.acquires() || mode.releases())) {
      return "fence that orders nothing";
    }
    return (mode == Mode.VOLATILE ? "full" : Spelling.of(mode)) + " fence";
  }

  /** The mode, where the operation's name does not give it: a volatile field, or an override. */
  private static String unnamedMode(TraceEvent event) {
    Mode mode = event.mode();
    return mode == null || mode == modeNamedBy(event.operation())
        ? ""
        : " [" + Spelling.of(mode) + "]";
  }

  private static Mode modeNamedBy(String operation) {
    for (Mode mode : Mode.values()) {
      if (operation.toUpperCase(Locale.ROOT).endsWith(mode.name())) {
        return mode;
      }
    }
    return operation.equals("read") || operation.equals("write") ? Mode.PLAIN : Mode.VOLATILE;
  }

  public static String heading(Trace trace) {
    Violation violation = trace.violation();
    List<Integer> threads = violation.threads();
    return switch (violation.kind()) {
      case ASSERTION ->
          (throwable(violation).contains("Assertion") ? "Assertion failed" : "Uncaught throwable")
              + (threads.isEmpty() ? "" : " in " + thread(trace, threads.get(0)));
      case DATA_RACE -> "Data race";
      case DEADLOCK -> "Deadlock";
      case LIVELOCK -> "Livelock";
      case NOT_LINEARIZABLE -> "Not linearizable";
      case NOT_LOCK_FREE -> "Not lock-free";
    };
  }

  public static String override(ModeOverride override) {
    if (override.isOfField()) {
      return ("The check made " + name(simpleName(override.className())))
          + ("." + name(override.methodName()) + " " + Spelling.of(override.mode()) + ".");
    }
    return "The check made "
        + name(override.operation())
        + (override.ordinal() == 0 ? "" : " number " + (override.ordinal() + 1L))
        + (" in " + name(simpleName(override.className())))
        + ("." + name(override.methodName()) + " " + Spelling.of(override.mode()) + ".");
  }

  public static String list(List<String> items) {
    String listed = items.stream().limit(MOST_LISTED).collect(joining(", "));
    return items.size() > MOST_LISTED
        ? listed + " and " + (items.size() - MOST_LISTED) + " more"
        : listed;
  }
}
