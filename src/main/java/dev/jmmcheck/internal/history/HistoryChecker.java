package dev.jmmcheck.internal.history;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Interleaving;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.probe.Probe;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.History;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * An engine's side of {@link Probe}: follows the open check of one execution after another. A
 * position is the number of events that the calling thread has made.
 */
public final class HistoryChecker {
  private static final int MAX_SPECIFICATIONS = 16;

  private final boolean realTime;
  private final Runnable poll;
  private final Consumer<Runnable> onUndo;
  private final Interleaving interleaving = new Interleaving();
  private final Map<SpecificationCache.Key, SpecificationCache> specifications = new HashMap<>();
  private final CallInterval[] intervals = new CallInterval[Probe.MAX_CALLS];
  private final RecordedCall[] recorded = new RecordedCall[Probe.MAX_CALLS];
  private final List<Integer> openers = new ArrayList<>();
  private @Nullable Clients clients;

  private @Nullable Check check;
  private long finished;
  private long unfinished;

  private boolean exact;
  private boolean waited;
  private @Nullable LinearizabilityCheck linearizability;

  private record Check(
      Graph graph,
      int thread,
      SpecificationCache.Key origin,
      boolean lockFree,
      boolean generated) {}

  /**
   * Makes one for a whole search.
   *
   * @param poll is called often during a long search, and may throw to end it
   * @param onUndo gets what undoes each change, for an engine that backtracks
   */
  public HistoryChecker(MemoryModel model, Runnable poll, Consumer<Runnable> onUndo) {
    realTime = model == MemoryModel.SC;
    this.poll = poll;
    this.onUndo = onUndo;
  }

  /** Starts an execution, for an engine that does not backtrack. */
  public void reset() {
    check = null;
    openers.clear();
  }

  public boolean isOpen() {
    return check != null;
  }

  /**
   * Opens a check.
   *
   * @throws Refusal if one is open
   */
  public void open(Graph graph, int thread, int position, boolean lockFree) {
    if (check != null) {
      throw new Refusal(
          "another check of a specification has not ended: checks cannot nest, run side by side,"
              + " or follow one that threw");
    }
    update(new Check(graph, thread, originOf(graph, thread, position), lockFree, false), 0, 0);
    linearizability = null;
    openers.add(thread);
    onUndo.accept(() -> openers.remove(openers.size() - 1));
  }

  /**
   * The number of clients to choose from.
   *
   * @throws Refusal if there are too many
   */
  public int countClients(int[] groups, int maxThreads, int maxCalls) {
    if (clients == null || !clients.areFor(groups, maxThreads, maxCalls)) {
      clients = new Clients(groups, maxThreads, maxCalls);
    }
    return clients.count();
  }

  /** One of the clients that were counted last. */
  public int[] takeClient(int index) {
    Check old = check();
    update(new Check(old.graph, old.thread, old.origin, old.lockFree, true), 0, 0);
    return Objects.requireNonNull(clients).get(index);
  }

  public void invoke(int call, int thread, int position) {
    setInterval(call, new CallInterval(thread, position, CallInterval.UNFINISHED));
    update(check, finished, unfinished | Bits.of(call));
  }

  /** Marks the end of a call. Returns false if it has joined a thread, and had to be lock-free. */
  public boolean respond(int call, int position) {
    CallInterval begun = intervals[call];
    for (int at = begun.start(); check().lockFree && at < position; at++) {
      if (check().graph.kind(check().graph.eventAt(begun.thread(), at)) == EventKind.JOIN) {
        return false;
      }
    }
    setInterval(call, new CallInterval(begun.thread(), begun.start(), position));
    update(check, finished | Bits.of(call), unfinished & ~Bits.of(call));
    return true;
  }

  /** Whether a thread's last try, which failed and changed nothing, breaks lock-freedom. */
  public boolean forbidsWait(int thread, int tryStart) {
    return mustNotWait(thread) && Waiting.isStuckIfOthersStop(check().graph, thread, tryStart);
  }

  /** Whether the thread is in a call that has to be lock-free. */
  public boolean mustNotWait(int thread) {
    return check != null && check.lockFree && isInCall(thread);
  }

  /** Whether these threads, which wait for ever, may do so if the specification waits too. */
  public boolean mayWaitForEver(List<Integer> waiting) {
    return check != null && check.generated && areAllInCalls(waiting);
  }

  /** Whether the waiting threads are just those that have a call under way. */
  public boolean areAllInCalls(List<Integer> waiting) {
    return check != null
        && waiting.size() == Long.bitCount(unfinished)
        && waiting.stream().allMatch(this::isInCall);
  }

  /** Precedes the reports of the calls. */
  public void beginDeciding() {
    exact = true;
    waited = false;
    linearizability = null;
  }

  public void reportCall(int call, String text, int operation, boolean paired, long followers) {
    recorded[call] = new RecordedCall(text, operation, paired, followers, null, "", false);
  }

  public void reportResult(int call, String text, @Nullable String type, boolean maybeSpurious) {
    exact &= type != null;
    recorded[call] =
        recorded[call].withResult(text, type == null ? "call " + call : type, maybeSpurious);
  }

  /** See {@link Probe#question}. */
  public int[] question() {
    if (linearizability == null) {
      var order = new CallOrder(check().graph, intervals, finished);
      long[] happensBefore = order.happensBefore();
      long[] startBeforeEnd = realTime ? order.startBeforeEnd(happensBefore, interleaving) : null;
      linearizability =
          new LinearizabilityCheck(
              recorded, finished, unfinished, happensBefore, startBeforeEnd, cache(), poll);
    }
    waited = false;
    return linearizability.question();
  }

  /** Notes that the specification waits at the last call of the question. */
  public void noteWait() {
    waited = true;
  }

  /** Whether the specification has waited, and the error that ends its wait is being thrown. */
  public boolean hasWaited() {
    return waited;
  }

  /**
   * See {@link Probe#answer}.
   *
   * @throws Refusal if it contradicts an earlier answer
   */
  public void answer(int fitting, String instead) {
    if (!Objects.requireNonNull(linearizability).recordAnswer(fitting, instead, waited)) {
      throw new Refusal(
          "the model of the specification is not deterministic: the same calls on a new one gave"
              + " other results. It may depend on nothing but its own calls.");
    }
  }

  /** Whether the calls are linearizable, once no question is left. */
  public boolean isLinearizable() {
    return Objects.requireNonNull(linearizability).failure() == null;
  }

  public void close() {
    update(null, 0, 0);
  }

  /** Whether the open check has had its calls reported and decided. */
  public boolean isDecided() {
    return linearizability != null;
  }

  /** Says which order the calls had to respect. */
  public String describeFailure() {
    return "no order of these calls gives their results on the specification and respects "
        + (realTime ? "real time" : "happens-before");
  }

  /**
   * Gives pairs of events. An interleaving that keeps each pair in order has the real-time order of
   * calls that has no linearization.
   */
  public void forEachPrecedence(BiConsumer<Integer, Integer> action) {
    Linearizer failure = linearizability == null ? null : linearizability.failure();
    if (realTime && failure != null) {
      new CallOrder(check().graph, intervals, finished).forEachPrecedence(failure.order(), action);
    }
  }

  /**
   * The calls of the open check, which must have been reported, or null if none has started.
   *
   * @param idOf gives the id in the trace of an event of the graph
   */
  public @Nullable History history(IntUnaryOperator idOf) {
    if ((finished | unfinished) == 0) {
      return null;
    }
    Graph graph = check().graph;
    Linearizer failure = linearizability == null ? null : linearizability.failure();
    long[] order =
        failure != null
            ? failure.order()
            : new CallOrder(graph, intervals, finished).happensBefore();
    var report = new HistoryReport(graph, intervals, recorded, finished | unfinished, order);
    List<String> reasons =
        failure != null
            ? report.reasons(failure)
            : linearizability != null ? List.of(HistoryReport.WAITS_TOO) : List.of();
    return new History(report.calls(check().thread, idOf), reasons);
  }

  private Check check() {
    return Objects.requireNonNull(check);
  }

  private boolean isInCall(int thread) {
    for (long rest = unfinished; rest != 0; rest = Bits.rest(rest)) {
      if (intervals[Bits.first(rest)].thread() == thread) {
        return true;
      }
    }
    return false;
  }

  private SpecificationCache cache() {
    if (!exact) {
      return new SpecificationCache();
    }
    SpecificationCache known = specifications.get(check().origin);
    if (known == null || known.isTooBigToKeep()) {
      if (specifications.size() == MAX_SPECIFICATIONS) {
        specifications.clear();
      }
      known = new SpecificationCache();
      specifications.put(check().origin, known);
    }
    return known;
  }

  /**
   * The causal past of the point at which a thread opens a check. Threads are deterministic, so
   * checks with one origin have one specification.
   */
  private SpecificationCache.Key originOf(Graph graph, int thread, int position) {
    LongStream.Builder words = LongStream.builder().add(thread).add(position);
    words.add(openers.stream().filter(opener -> opener == thread).count());
    int last =
        position < graph.eventCount(thread)
            ? graph.previous(graph.eventAt(thread, position))
            : graph.lastEvent(thread);
    for (int other = 0; last != NONE && other < graph.threadLimit(); other++) {
      int causes = Math.min(graph.causeCount(last, other), graph.eventCount(other));
      words.add(causes);
      for (int at = 0; at < causes; at++) {
        int event = graph.eventAt(other, at);
        int source = graph.isRead(event) ? graph.source(event) : NONE;
        words.add(graph.site(event)).add(graph.chosen(event));
        words.add(source == NONE ? NONE : graph.thread(source));
        words.add(source == NONE ? NONE : graph.position(source));
      }
    }
    return new SpecificationCache.Key(words.build().toArray());
  }

  private void setInterval(int call, CallInterval interval) {
    CallInterval old = intervals[call];
    intervals[call] = interval;
    onUndo.accept(() -> intervals[call] = old);
  }

  private void update(@Nullable Check newCheck, long newFinished, long newUnfinished) {
    Check oldCheck = check;
    long oldFinished = finished;
    long oldUnfinished = unfinished;
    check = newCheck;
    finished = newFinished;
    unfinished = newUnfinished;
    onUndo.accept(
        () -> {
          check = oldCheck;
          finished = oldFinished;
          unfinished = oldUnfinished;
        });
  }
}
