package dev.jmmcheck.spec;

import dev.jmmcheck.internal.probe.Probe;
import dev.jmmcheck.memory.Threads;
import org.jspecify.annotations.Nullable;

/** One check in one execution: makes a client's calls, and has their history checked. */
final class Run<S> {
  private final Specification<S, ?> specification;
  private final SpecificationRunner runner;

  Run(Specification<S, ?> specification) {
    this.specification = specification;
    runner = new SpecificationRunner(specification.models);
    Probe.open(runner, specification.lockFree);
  }

  S perform(Client<S> client) {
    // By lane, with the last lane at the end.
    @Nullable Invocation[] firsts = new Invocation[client.threads + 2];
    Invocation[] all = new Invocation[client.size];
    int number = all.length;
    for (int place = firsts.length - 1; place >= 0; place--) {
      int lane = place > client.threads ? Probe.LAST_LANE : place;
      for (Client<S> part = client; part != null; part = part.earlier) {
        for (int i = part.lane == lane ? part.calls.length - 1 : -1; i >= 0; i--) {
          var invocation = new Invocation(--number, part.calls[i], firsts[place]);
          all[number] = invocation;
          firsts[place] = invocation;
        }
      }
    }
    runner.invocations = all;

    S structure = specification.structures.get();
    Runnable[] threads = new Runnable[client.threads];
    for (int i = 0; i < threads.length; i++) {
      Invocation first = firsts[i + 1];
      threads[i] = () -> Invocation.performAll(first, structure);
    }
    Invocation.performAll(firsts[0], structure);
    Threads.run(threads);
    Invocation.performAll(firsts[firsts.length - 1], structure);

    Probe.beginDeciding();
    runner.run();
    Probe.close();
    return structure;
  }
}
