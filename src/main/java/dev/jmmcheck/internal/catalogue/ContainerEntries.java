package dev.jmmcheck.internal.catalogue;

import static dev.jmmcheck.internal.trace.Violation.Kind.NOT_LINEARIZABLE;
import static dev.jmmcheck.internal.trace.Violation.Kind.NOT_LOCK_FREE;

import dev.jmmcheck.internal.catalogue.client.DequeClients;
import dev.jmmcheck.internal.catalogue.client.LooIndexClient;
import dev.jmmcheck.internal.catalogue.client.QueueClients;
import dev.jmmcheck.internal.catalogue.client.StackClients;
import dev.jmmcheck.internal.catalogue.client.TurnClients;
import java.util.List;

/** The checks of the queues, stacks and deques that any number of threads may use. */
final class ContainerEntries {
  private ContainerEntries() {}

  static List<Entry> queues() {
    Parameter slots = new Parameter("slots", 1, 2);
    Parameter nodeSize = new Parameter("node-size", 1, 1);
    return List.of(
        Entry.of(
                "single-element-queue",
                "A slot of Folly's MPMC queue gives each turn its item",
                TurnClients.class,
                "singleElementQueue",
                new Parameter("turns", 1, 3))
            .small("2"),
        queue(
                "folly-mpmc",
                "Folly's MPMC queue refines a lock-based queue",
                "mpmc",
                slots,
                client("/PP,P,tt,t/"))
            .small("1", "/PP,tt/"),
        queue(
                "folly-mpmc-lock-free",
                "A stalled put holds up a take",
                "mpmcLockFree",
                slots,
                client("/P,Pt/"))
            .failing(NOT_LOCK_FREE),
        queue(
                "loo-queue",
                "The loo queue is linearizable and frees nodes safely",
                "loo",
                nodeSize,
                client("/Pt,Pt/"))
            .small("1", "P/P,t/"),
        Entry.of(
                "loo-queue-index-bounds",
                "The loo queue's indices stay within P + N and 2C + N",
                LooIndexClient.class,
                "indexBounds",
                nodeSize,
                new Parameter("producers", 1, 1),
                new Parameter("puts", 0, 1),
                new Parameter("consumers", 1, 1),
                new Parameter("polls", 0, 3))
            .small("1", "1", "1", "1", "1"),
        queue(
                "loo-queue-lock-free",
                "No thread holds up the loo queue",
                "looLockFree",
                nodeSize,
                client("/PP,tt/"))
            .small("1", "P/P,t/"),
        queue(
                "ms-queue",
                "The Michael-Scott queue is linearizable and lock-free",
                "michaelScott",
                client("/Pt,P,t/tt"))
            .small("/P,Pt/t"),
        queue(
                "herlihy-wing-queue",
                "The Herlihy-Wing queue is linearizable",
                "herlihyWing",
                client("/PP,Pt,t/t"))
            .small("/P,Pt/t"),
        queue(
                "sls-queue",
                "The Scherer-Lea-Scott queue pairs puts with takes",
                "synchronous",
                client("/PP,t,t/"))
            .small("/P,t/"));
  }

  static List<Entry> stacks() {
    return List.of(
        Entry.of(
                "treiber-stack",
                "Treiber's stack is linearizable and lock-free",
                StackClients.class,
                "treiber",
                client("/Pt,Pt,Pt/t"))
            .small("/P,Pt/t"),
        Entry.of(
                "elimination-stack",
                "The elimination stack is linearizable and lock-free",
                StackClients.class,
                "elimination",
                client("P/P,t,Pt/ttt"))
            .small("P/P,t/tt"));
  }

  static List<Entry> deques() {
    return List.of(
        deque("snark-deque", "The corrected Snark deque is linearizable", "snark", "R/r,Rl,l/ll")
            .small("R/r,l/l"),
        deque(
                "snark-deque-false-empty",
                "As published, a pop finds a deque empty that never was",
                "published",
                "2x4")
            .small("R/r,Rl/")
            .failing(NOT_LINEARIZABLE),
        deque(
                "snark-deque-double-pop",
                "As published, two pops return one item",
                "publishedExcusingEmpty",
                "RR/r,lRl,r/")
            .failing(NOT_LINEARIZABLE));
  }

  private static Entry queue(String name, String description, String method, Parameter... sizes) {
    return Entry.of(name, description, QueueClients.class, method, sizes);
  }

  private static Entry deque(String name, String description, String method, String client) {
    return Entry.of(
        name, description, DequeClients.class, method, Parameter.client("LRlr", client));
  }

  private static Parameter client(String usual) {
    return Parameter.client("Pt", usual);
  }
}
