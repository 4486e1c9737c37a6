package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.search.oracle.Event.Kind;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/**
 * The three models as whole relations, computed afresh for each graph. It shares no code and no
 * short cut with the engine, which is what makes it a check on the engine.
 */
final class Axioms {
  private final MemoryModel model;
  private final boolean interpreted;
  private final List<Event> events;
  private final Relation sameLocation;
  private final Relation po;
  private final Relation startsAndJoins;
  private final Relation rf;
  private final Relation co;
  private final Relation rb;
  private final Relation hb;

  Axioms(Execution graph, MemoryModel model, boolean interpreted) {
    this.model = model;
    this.interpreted = interpreted;
    events = graph.events();
    sameLocation = pairs((a, b) -> a.isAccess() && a.location() == b.location());
    po = pairs((a, b) -> a.index() < b.index() && a.thread().equals(b.thread()));
    startsAndJoins = pairs((a, b) -> startsOrJoins(graph, a, b));
    rf = pairs((a, b) -> b.source() == a);
    int[] rank = events.stream().mapToInt(event -> rank(graph, event)).toArray();
    co = sameLocation.and(Relation.of(rank.length, (a, b) -> rank[a] >= 0 && rank[a] < rank[b]));
    rb = rf.inverse().then(co).minus(only(event -> true));
    hb = po.or(startsAndJoins).or(sw()).plus();
  }

  private static int rank(Execution graph, Event event) {
    if (!event.writes()) {
      return -1;
    }
    List<Event> order = graph.coherence().get(event.location());
    int rank = 0;
    while (order.get(rank) != event) {
      rank++;
    }
    return rank;
  }

  private static boolean startsOrJoins(Execution graph, Event a, Event b) {
    if (a.kind() == Kind.INITIAL) {
      return b.kind() != Kind.INITIAL;
    }
    if (a.kind() == Kind.END && b.kind() == Kind.JOIN) {
      Event fork = graph.forks().get(a.thread());
      return fork.thread().equals(b.thread()) && fork.index() + 1 == b.index();
    }
    return b.kind() == Kind.START && graph.forks().get(b.thread()) == a;
  }

  private Relation sw() {
    Relation fences = only(Event::isFence);
    Relation releaseSequence = rf.then(only(e -> e.kind() == Kind.UPDATE)).plus().optional();
    return only(e -> synchronises(e, Mode.RELEASE))
        .then(fences.then(po).optional())
        .then(releaseSequence)
        .then(rf)
        .then(po.then(fences).optional())
        .then(only(e -> synchronises(e, Mode.ACQUIRE)));
  }

  private boolean synchronises(Event event, Mode half) {
    if (model != MemoryModel.JMM && event.isAccess()) {
      return event.kind() != Kind.INITIAL && !event.isPlain();
    }
    return event.mode() == half || event.mode() == Mode.VOLATILE;
  }

  boolean isConsistent() {
    boolean atomic = rf.then(only(e -> e.kind() == Kind.UPDATE)).minus(immediateCo()).isEmpty();
    return atomic
        && po.or(startsAndJoins).or(rf).isAcyclic()
        && switch (model) {
          case JMM -> isCoherent() && psc().isAcyclic();
          case TSO -> isTso();
          case SC -> po.or(startsAndJoins).or(rf).or(co).or(rb).isAcyclic();
        };
  }

  /** The rules of jmm, but for that against thin air. */
  boolean isConsistentWithCycles() {
    return rf.then(only(e -> e.kind() == Kind.UPDATE)).minus(immediateCo()).isEmpty()
        && hb.isIrreflexive()
        && isCoherent()
        && psc().isAcyclic();
  }

  boolean hasCycle() {
    return !po.or(rf).isAcyclic();
  }

  /** Whether a cycle passes only along what the access modes keep, and these dependencies. */
  boolean hasKeptCycle(BiPredicate<Event, Event> dependency) {
    Relation kept =
        po.then(only(e -> e.writes() && synchronises(e, Mode.RELEASE)))
            .or(only(e -> e.reads() && synchronises(e, Mode.ACQUIRE)).then(po))
            .or(po.then(only(Event::isFence)).then(po));
    Relation dependent =
        only(Event::reads).then(pairs(dependency).or(rf.and(po)).plus()).then(only(Event::writes));
    return !kept.or(dependent).or(rf.minus(po)).isAcyclic();
  }

  /** Whether a value is copied round a cycle, and so could be any. */
  boolean hasCycleOf(BiPredicate<Event, Event> dependency) {
    return !pairs(dependency).or(rf).isAcyclic();
  }

  private Relation immediateCo() {
    return co.minus(co.then(co));
  }

  private boolean isCoherent() {
    Relation orderedReads = only(e -> e.reads() && !e.isPlain());
    Relation reads = only(Event::reads);
    Relation fenced = po.then(only(e -> e.isFence() && synchronises(e, Mode.ACQUIRE))).then(hb);
    Relation ownFailedUpdate = po.then(only(Event::failedUpdate));
    return hb.then(co.or(rf).or(rb).or(co.then(rf))).isIrreflexive()
        && reads.then(fenced.or(ownFailedUpdate)).then(reads).then(rb).then(rf).isIrreflexive()
        && orderedReads.then(hb).then(orderedReads).then(rb).then(rf).isIrreflexive();
  }

  private Relation psc() {
    Relation sc = only(e -> e.mode() == Mode.VOLATILE);
    Relation scFences = sc.and(only(Event::isFence));
    Relation poElsewhere = interpreted ? po : po.minus(sameLocation);
    Relation scb =
        po.or(poElsewhere.then(hb).then(poElsewhere)).or(hb.and(sameLocation)).or(co).or(rb);
    Relation eco = rf.or(co).or(rb).plus();
    Relation base =
        sc.or(scFences.then(hb.optional())).then(scb).then(sc.or(hb.optional().then(scFences)));
    return base.or(scFences.then(hb.or(hb.then(eco).then(hb))).then(scFences));
  }

  private boolean isTso() {
    Relation order = po.or(startsAndJoins).plus();
    Relation buffered =
        only(e -> e.kind() == Kind.WRITE && e.mode() != Mode.VOLATILE)
            .then(po)
            .then(only(e -> e.kind() == Kind.READ && !e.failedUpdate()));
    // Acquire and release fences are no instructions on x86. Starts and joins drain the buffer.
    Relation instructions = only(e -> !e.isFence() || e.mode() == Mode.VOLATILE);
    Relation preserved = instructions.then(order.minus(buffered)).then(instructions);
    return order.and(sameLocation).or(rf).or(co).or(rb).isAcyclic()
        && preserved.or(rf.minus(po)).or(co).or(rb).isAcyclic();
  }

  boolean hasRace() {
    Relation conflicts =
        pairs((a, b) -> a != b && (a.writes() || b.writes()) && (a.isPlain() || b.isPlain()));
    return !conflicts.and(sameLocation).minus(hb).minus(hb.inverse()).isEmpty();
  }

  private Relation pairs(BiPredicate<Event, Event> related) {
    return Relation.of(events.size(), (a, b) -> related.test(events.get(a), events.get(b)));
  }

  private Relation only(Predicate<Event> member) {
    long members = 0;
    for (int i = 0; i < events.size(); i++) {
      members |= member.test(events.get(i)) ? 1L << i : 0;
    }
    return Relation.identity(events.size(), members);
  }
}
