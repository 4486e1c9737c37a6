package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.search.oracle.Event.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs a program along a graph, and collects every way of adding one event to that graph. */
final class Replay {
  /** How many iterations of {@link Machine#repeat} may be followed by another. */
  static final int LOOP_BOUND = 2;

  private static final Suspended SUSPENDED = new Suspended();

  private final Execution graph;

  /** The graphs that have one more event, consistent or not. */
  final List<Execution> extensions = new ArrayList<>();

  /** The program's result, or null unless it has ended. */
  final String outcome;

  /** Whether some thread's failed try would go otherwise in the end. */
  boolean waitMayEnd;

  Replay(Execution graph, Function<Machine, String> program) {
    this.graph = graph;
    String result;
    try {
      result = program.apply(new Cursor("main"));
    } catch (Suspended suspended) {
      result = null;
    }
    outcome = result;
  }

  /** Unwinds a thread that has reached the end of its part of the graph. */
  private static final class Suspended extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Suspended() {
      super(null, null, false, false);
    }
  }

  private final class Cursor implements Machine {
    private final String thread;
    private final List<Event> done;
    private int next;
    private int children;
    private boolean failedSpuriously;

    Cursor(String thread) {
      this.thread = thread;
      done = graph.eventsOf(thread);
    }

    /** The thread's next event if the graph has it; otherwise offers the choices and suspends. */
    private Event step(Runnable offerChoices) {
      if (next == done.size()) {
        offerChoices.run();
        throw SUSPENDED;
      }
      return done.get(next++);
    }

    private Event marker(Kind kind, Mode mode) {
      return new Event(thread, next, kind, mode, Event.NOWHERE, 0, null, false);
    }

    private Event mark(Kind kind, Mode mode) {
      return step(() -> extensions.add(graph.with(marker(kind, mode))));
    }

    private Event reading(int location, Consumer<Event> offerReadOf) {
      return step(() -> graph.coherence().get(location).forEach(offerReadOf));
    }

    private void offerRead(Mode mode, Event source, boolean failedUpdate) {
      Mode half = mode == Mode.RELEASE ? Mode.OPAQUE : mode;
      extensions.add(
          graph.with(
              new Event(
                  thread, next, Kind.READ, half, source.location(), 0, source, failedUpdate)));
    }

    private void offerWrite(int location, Mode mode, int value, Event source) {
      Kind kind = source == null ? Kind.WRITE : Kind.UPDATE;
      Event write = new Event(thread, next, kind, mode, location, value, source, false);
      for (int place = 1; place <= graph.coherence().get(location).size(); place++) {
        extensions.add(graph.withWrite(write, place));
      }
    }

    @Override
    public int read(int location, Mode mode) {
      return reading(location, source -> offerRead(mode, source, false)).source().written();
    }

    @Override
    public void write(int location, Mode mode, int value) {
      step(() -> offerWrite(location, mode, value, null));
    }

    @Override
    public int update(int location, Mode mode, Update update, int operand) {
      return reading(
              location,
              source -> offerWrite(location, mode, update.apply(source.written(), operand), source))
          .source()
          .written();
    }

    @Override
    public int compareAndExchange(int location, Mode mode, int expected, int value) {
      return compare(location, mode, expected, value, false).source().written();
    }

    @Override
    public boolean weakCompareAndSet(int location, Mode mode, int expected, int value) {
      Event event = compare(location, mode, expected, value, true);
      failedSpuriously |= event.failedUpdate() && event.source().written() == expected;
      return !event.failedUpdate();
    }

    private Event compare(int location, Mode mode, int expected, int value, boolean weak) {
      return reading(
          location,
          source -> {
            if (source.written() == expected) {
              offerWrite(location, mode, value, source);
            }
            if (source.written() != expected || weak) {
              offerRead(mode, source, true);
            }
          });
    }

    @Override
    public void fence(Mode mode) {
      mark(Kind.FENCE, mode);
    }

    @Override
    public void await(BooleanSupplier condition) {
      int start = next;
      failedSpuriously = false;
      if (!condition.getAsBoolean()) {
        waitMayEnd |=
            failedSpuriously || done.subList(start, next).stream().anyMatch(this::isStale);
        throw SUSPENDED;
      }
    }

    @Override
    public void repeat(BooleanSupplier iteration) {
      for (int finished = 1; !iteration.getAsBoolean(); finished++) {
        if (finished > LOOP_BOUND) {
          waitMayEnd = true;
          throw SUSPENDED;
        }
      }
    }

    /** An opaque or stronger read sees the newest write in the end; a plain one need not. */
    private boolean isStale(Event event) {
      return event.reads()
          && !event.isPlain()
          && event.source() != graph.newestWrite(event.location());
    }

    @Override
    public void fork(List<Consumer<Machine>> threads) {
      Event fork = mark(Kind.FORK, null);
      boolean allEnded = true;
      for (Consumer<Machine> body : threads) {
        allEnded &= new Cursor(thread + "." + children++).runToEnd(body, fork);
      }
      if (!allEnded) {
        throw SUSPENDED;
      }
      mark(Kind.JOIN, null);
    }

    private boolean runToEnd(Consumer<Machine> body, Event fork) {
      try {
        step(() -> extensions.add(graph.withStart(marker(Kind.START, null), fork)));
        body.accept(this);
        mark(Kind.END, null);
        return true;
      } catch (Suspended suspended) {
        return false;
      }
    }
  }
}
