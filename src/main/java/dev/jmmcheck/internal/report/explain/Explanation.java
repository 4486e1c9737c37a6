package dev.jmmcheck.internal.report.explain;

import static dev.jmmcheck.internal.report.wording.RichText.event;

import dev.jmmcheck.internal.report.analysis.Accesses;
import dev.jmmcheck.internal.report.analysis.BufferedLoad;
import dev.jmmcheck.internal.report.analysis.DependentLoads;
import dev.jmmcheck.internal.report.analysis.Patterns;
import dev.jmmcheck.internal.report.analysis.StaleReads;
import dev.jmmcheck.internal.report.analysis.StaleReads.StaleRead;
import dev.jmmcheck.internal.report.analysis.WeakLink;
import dev.jmmcheck.internal.report.wording.EventPhrases;
import dev.jmmcheck.internal.report.wording.RichText;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** A failure told for someone who does not know the memory model: what, why, and what to change. */
public final class Explanation {
  private static final String WHAT = "What happens";
  static final String WHY = "Why";
  static final String REPAIR = "What is missing";
  private static final int LISTED = 4;

  /** A heading, and a sentence or three. */
  public record Point(String heading, RichText text) {}

  /** A relation between two events that the explanation speaks of. */
  public record Arrow(Relation relation, int from, int to, String label) {}

  /** What an arrow stands for. */
  public enum Relation {
    READS_FROM,
    SYNCHRONIZES,
    RACE,
    MISSED,
    WEAK_LINK,
    FROM_THE_FUTURE
  }

  private final Trace trace;
  private final EventPhrases say;
  private final Patterns patterns;
  private final List<Point> points = new ArrayList<>();
  private final List<Arrow> arrows = new ArrayList<>();
  private final Map<Integer, Set<String>> marks = new TreeMap<>();
  private final Set<Integer> culprits = new LinkedHashSet<>();
  private boolean linkedRace;

  Explanation(Trace trace, StaleReads stale) {
    this.trace = trace;
    say = new EventPhrases(trace);
    patterns = new Patterns(trace);
    Violation violation = trace.violation();
    if (violation.kind() == Violation.Kind.DATA_RACE && violation.events().size() == 2) {
      List<Integer> pair = violation.events().stream().sorted().toList();
      race(pair.get(0), pair.get(1), stale);
    } else if (patterns.waitsOnPlainReads()) {
      plainWait(violation.events().get(0));
    } else if (trace.hasCycle()) {
      waits();
    } else {
      waits();
      stale.last(1).forEach(read -> staleRead(WHAT, read));
      if (stale.count() == 0 && patterns.isInterleaving()) {
        interleaving();
      }
    }
    BufferedLoad.allIn(trace).stream().limit(LISTED).forEach(this::bufferedLoad);
    if (!trace.timeOuts().isEmpty()) {
      point("Time-outs", "{}", RichText.words(String.join(" ", Wording.timeOuts(trace))));
    }
  }

  public List<Point> points() {
    return points;
  }

  public List<Arrow> arrows() {
    return arrows;
  }

  /** The events that it speaks of, each with a short label for its role, or none. */
  public Map<Integer, Set<String>> marks() {
    return marks;
  }

  /** Whether the event is the fault itself, rather than part of what leads to it. */
  public boolean isCulprit(int id) {
    return culprits.contains(id);
  }

  /** Whether the events that it mentions are enough to explain the failure. */
  public boolean isComplete() {
    return linkedRace && !trace.hasCycle();
  }

  private void race(int earlier, int later, StaleReads stale) {
    blame(earlier, "race");
    blame(later, "race");
    arrows.add(new Arrow(Relation.RACE, earlier, later, "race: nothing orders these"));
    point(
        WHAT,
        "{} and {}. Nothing makes the one happen before the other, so the threads need not agree on which came first.",
        say.clause(earlier),
        say.clause(later));
    linkedRace = weakLinks(earlier, later);
    if (!linkedRace && stale.count() > 0) {
      staleRead(WHY, stale.last(1).get(0));
    } else if (!linkedRace) {
      point(
          REPAIR,
          "No ordering leads from {} to {}. Guard both with one lock, or let one thread wait for a volatile or release write that the other makes when it is done.",
          event(earlier),
          event(later));
    }
  }

  private void staleRead(String heading, StaleRead stale) {
    int read = stale.read();
    int missed = stale.missed();
    blame(read, "stale");
    mark(missed, "missed");
    arrows.add(new Arrow(Relation.MISSED, missed, read, "written, but not seen"));
    point(
        heading,
        "{}, although {} has already written {} ({}). A thread need not see another's write until something orders the two.",
        say.clause(read),
        say.thread(missed),
        say.written(missed),
        event(missed));
    Optional<Integer> newer = patterns.earlierReadOfNewerValue(read);
    if (newer.isPresent()) {
      mark(newer.get(), "saw the new value");
      point(
          REPAIR,
          "{} had even seen the newer {} ({}), but plain reads may be reordered or answered from an old copy. With {} or a volatile field, a thread never goes back to an older value.",
          say.thread(read),
          say.read(newer.get()),
          event(newer.get()),
          RichText.code("getOpaque"));
    } else if (!weakLinks(missed, read) && !storeBuffering(missed, read)) {
      independentReads(missed, read);
      point(
          REPAIR,
          "No ordering leads from {} to {}, so the write may reach some threads sooner than others. Release and acquire do not prevent that. Only volatile accesses, or full fences, make all threads agree on one order.",
          event(missed),
          event(read));
    }
  }

  private boolean weakLinks(int earlier, int later) {
    List<WeakLink> links = WeakLink.along(trace, earlier, later);
    if (links.isEmpty()) {
      return false;
    }
    List<RichText> causes = new ArrayList<>();
    List<RichText> repairs = new ArrayList<>();
    for (WeakLink link : links.subList(0, Math.min(LISTED, links.size()))) {
      List<RichText> lacks = new ArrayList<>();
      mark(link.write(), link.lacksRelease() ? "no release" : "");
      mark(link.read(), link.lacksAcquire() ? "no acquire" : "");
      if (link.lacksRelease()) {
        lacks.add(RichText.of("that write does not release"));
        repairs.add(
            strengthening(link.write(), "a release", "setRelease", "a release fence before it"));
      }
      if (link.lacksAcquire()) {
        lacks.add(RichText.of("the read does not acquire"));
        repairs.add(
            strengthening(link.read(), "an acquire", "getAcquire", "an acquire fence after it"));
      }
      arrows.add(
          new Arrow(Relation.WEAK_LINK, link.write(), link.read(), "seen, but orders nothing"));
      causes.add(
          RichText.of(
              "{} does see a later write by {}, to {} ({}, read at {}). But {}, so it carries only its own value.",
              say.thread(link.read()),
              say.thread(link.write()),
              say.location(link.write()),
              event(link.write()),
              event(link.read()),
              RichText.join(" and ", lacks)));
    }
    for (WeakLink link : links) {
      for (int id : List.of(link.write(), link.read())) {
        if (patterns.isOverridden(id)) {
          causes.add(
              RichText.of(
                  "The source says {}, but this check made it {}.",
                  RichText.code(Wording.name(say.event(id).operation())),
                  say.mode(id)));
        }
      }
    }
    points.add(new Point(WHY, RichText.join(" ", causes)));
    point(
        REPAIR,
        "Make {}. A thread that acquires a released value also sees all that came before the release, so {} would happen before {}.",
        RichText.join(" and ", repairs),
        event(earlier),
        event(later));
    DependentLoads.referenceLoad(trace, earlier, later)
        .ifPresent(
            load -> point("On HotSpot", "{}", RichText.words(Wording.dependentLoad(later, load))));
    return true;
  }

  private RichText strengthening(int id, String role, String operation, String fence) {
    TraceEvent access = say.event(id);
    boolean update = access.kind() == Kind.UPDATE || Accesses.isFailedUpdate(access);
    // An update with no suffix is volatile, which includes the mode that it has now.
    String unsuffixed = access.operation().replaceFirst("(Acquire|Release|Plain)$", "");
    RichText way =
        update
            ? RichText.of("the volatile {}", RichText.code(Wording.name(unsuffixed)))
            : RichText.code(operation);
    if (access.operation().matches("read|write") && !Wording.location(access).endsWith("]")) {
      way = RichText.of("a volatile field");
    }
    return RichText.of(
        "{} {} ({}, or {})", event(id), RichText.words(role), way, RichText.words(fence));
  }

  private boolean storeBuffering(int missed, int read) {
    Optional<StaleRead> mirror = patterns.mirrorOf(missed, read);
    if (mirror.isEmpty()) {
      return false;
    }
    int otherRead = mirror.get().read();
    int ownWrite = mirror.get().missed();
    mark(otherRead, "");
    mark(ownWrite, "missed");
    arrows.add(new Arrow(Relation.MISSED, ownWrite, otherRead, "not seen either"));
    point(
        WHY,
        "Each thread writes and then reads, and each misses the other's write: {}. A write may still be on its way while its thread goes on to read.",
        say.clause(otherRead));
    point(
        REPAIR,
        "Release and acquire do not keep a write before a later read. Make all four accesses volatile, or put a full fence between {} and {}, and another between {} and {}.",
        event(missed),
        event(otherRead),
        event(ownWrite),
        event(read));
    return true;
  }

  private void independentReads(int missed, int read) {
    Optional<StaleRead> mirror = patterns.oppositeViewOf(missed, read);
    if (mirror.isPresent()) {
      int otherRead = mirror.get().read();
      int otherWrite = mirror.get().missed();
      mark(otherRead, "");
      mark(otherWrite, "missed");
      arrows.add(new Arrow(Relation.MISSED, otherWrite, otherRead, "not seen either"));
      point(
          WHY,
          "{} sees the write to {} ({}) but not the one to {}. {} sees the write to {} but not the one to {} ({}). No one order of the writes fits both.",
          say.thread(read),
          say.location(otherWrite),
          event(otherWrite),
          say.location(missed),
          say.thread(otherRead),
          say.location(missed),
          say.location(otherWrite),
          event(otherRead));
    }
  }

  private void bufferedLoad(BufferedLoad load) {
    boolean isFirst =
        arrows.stream().noneMatch(arrow -> arrow.relation() == Relation.FROM_THE_FUTURE);
    blame(load.read(), "from the future");
    mark(load.write(), "");
    arrows.add(new Arrow(Relation.FROM_THE_FUTURE, load.write(), load.read(), "written later"));
    load.overtaker().ifPresent(write -> mark(write, "overtakes the read"));
    if (isFirst) {
      LoadBufferingPoints.addTo(points, load, say, points.isEmpty() ? WHAT : "Load buffering");
    }
  }

  private void plainWait(int read) {
    blame(read, "waits for ever");
    point(WHAT, "{} in a loop, and may go on doing so for ever.", say.clause(read));
    Optional<Integer> write = patterns.newerWrite(read);
    if (write.isEmpty()) {
      point(WHY, "No other thread writes a newer value.");
      return;
    }
    mark(write.get(), "missed");
    arrows.add(new Arrow(Relation.MISSED, write.get(), read, "may never be seen"));
    point(
        WHY,
        "{}, but the read is plain. The compiler may read once, before the loop, and keep that value.",
        say.clause(write.get()));
    point(
        REPAIR,
        "Make the field volatile, or read it with {} or stronger. Such a read sees the newest write in the end.",
        RichText.code("getOpaque"));
  }

  private void waits() {
    Violation violation = trace.violation();
    boolean forEver =
        violation.kind() == Violation.Kind.DEADLOCK || violation.kind() == Violation.Kind.LIVELOCK;
    String part =
        forEver
            ? "waits for ever"
            : violation.kind() == Violation.Kind.NOT_LOCK_FREE ? "waits" : "fails";
    violation.events().forEach(id -> blame(id, part));
    if (forEver && !violation.events().isEmpty()) {
      List<RichText> waits = violation.events().stream().limit(LISTED).map(this::waitAt).toList();
      point(
          "The wait",
          "{}. No thread is left that could change this.",
          RichText.join(", and ", waits));
    }
  }

  private RichText waitAt(int id) {
    Integer taken = say.event(id).readsFrom();
    return taken != null && Accesses.isMonitor(say.event(id))
        ? RichText.of(
            "{}, which {} has held since {}", say.clause(id), say.thread(taken), event(taken))
        : say.clause(id);
  }

  private void interleaving() {
    Optional<Patterns.LostUpdate> found =
        trace.violation().kind() == Violation.Kind.ASSERTION
            ? patterns.lostUpdate()
            : Optional.empty();
    if (found.isPresent()) {
      Patterns.LostUpdate lost = found.get();
      mark(lost.read(), "");
      mark(lost.lost(), "lost");
      blame(lost.write(), "overwrites");
      arrows.add(new Arrow(Relation.MISSED, lost.lost(), lost.write(), "overwritten, never seen"));
      point(
          WHAT,
          "{}. Before it writes {} ({}), {}. That write is overwritten unseen.",
          say.clause(lost.read()),
          say.written(lost.write()),
          event(lost.write()),
          say.clause(lost.lost()));
    }
    if (trace.threads().size() > 1) {
      point(
          found.isPresent() ? WHY : "Not weak memory",
          "No read is stale: the threads simply take turns in this order. Stronger access modes would not rule it out.");
    }
    if (found.isPresent()) {
      point(
          REPAIR,
          "If the write depends on the read, make the two one step: an atomic update such as {} or {}, or a lock around both.",
          RichText.code("getAndAdd"),
          RichText.code("compareAndSet"));
    }
  }

  /** The failure in a few words. */
  public String title() {
    Violation violation = trace.violation();
    if (violation.kind() == Violation.Kind.DATA_RACE && !violation.events().isEmpty()) {
      return "Data race on " + Wording.location(say.event(violation.events().get(0)));
    }
    return Wording.heading(trace);
  }

  private void point(String heading, String template, RichText... parts) {
    points.add(new Point(heading, RichText.of(template, parts)));
  }

  private void blame(int id, String mark) {
    culprits.add(id);
    mark(id, mark);
  }

  private void mark(int id, String mark) {
    Set<String> known = marks.computeIfAbsent(id, unused -> new LinkedHashSet<>());
    if (!mark.isEmpty()) {
      known.add(mark);
    }
  }
}
