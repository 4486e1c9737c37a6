package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.client.ContainerClients;
import dev.jmmcheck.internal.catalogue.client.LooIndexClient;
import dev.jmmcheck.internal.catalogue.client.TurnClients;
import java.util.List;

/** The checks of the queues, stacks and deques that any number of threads may use. */
final class ContainerEntries {
  private ContainerEntries() {}

  static List<Entry> all() {
    return List.of(
        Entry.of(
            "single-element-queue",
            "A slot of Folly's MPMC queue gives each turn its item",
            TurnClients.class,
            "singleElementQueue",
            new Parameter("turns", 1, 3)),
        entry(
            "folly-mpmc",
            "Folly's MPMC queue delivers each item once",
            "mpmc",
            "/PP,P,tt,t/",
            new Parameter("slots", 1, 2)),
        entry(
            "loo-queue",
            "The loo queue delivers each item once and frees nodes safely",
            "loo",
            "/Pt,Pt/tt",
            new Parameter("node-size", 1, 1)),
        Entry.of(
            "loo-queue-index-bounds",
            "The loo queue's indices stay within P + N and 2C + N",
            LooIndexClient.class,
            "indexBounds",
            new Parameter("node-size", 1, 1),
            new Parameter("producers", 1, 1),
            new Parameter("puts", 0, 1),
            new Parameter("consumers", 1, 1),
            new Parameter("polls", 0, 3)),
        entry(
            "ms-queue",
            "The Michael-Scott queue delivers each item once",
            "michaelScott",
            "/Pt,P,t/tt"),
        entry(
            "herlihy-wing-queue",
            "The Herlihy-Wing queue delivers each item once",
            "herlihyWing",
            "/PP,Pt,t/t"),
        entry(
            "sls-queue",
            "The Scherer-Lea-Scott synchronous queue pairs puts with takes",
            "synchronous",
            "/P,P,tt/"),
        entry("treiber-stack", "Treiber's stack delivers each item once", "treiber", "/Pt,Pt,Pt/t"),
        entry(
            "elimination-stack",
            "The elimination stack delivers each item once",
            "elimination",
            "P/P,t,Pt/ttt"),
        entry(
            "snark-deque",
            "The corrected Snark deque delivers each item once",
            "snark",
            "R/r,Rl,l/ll"));
  }

  private static Entry entry(
      String name, String description, String method, String script, Parameter... sizes) {
    return Entry.of(name, description, ContainerClients.class, method, sizes).running(script);
  }
}
