package dev.jmmcheck.spec;

import dev.jmmcheck.internal.probe.Probe;
import org.jspecify.annotations.Nullable;

/**
 * Which calls each thread makes, at most 64 in all. A client is immutable: each method returns one
 * with more calls, and nothing runs until {@link #check}.
 *
 * @param <S> the structure
 */
public final class Client<S> {
  final int threads;
  final int size;

  /** The calls that were added last, their lane, and the client that they were added to. */
  final Call[] calls;

  final int lane;
  final @Nullable Client<S> earlier;

  private final Specification<S, ?> specification;

  Client(Specification<S, ?> specification) {
    this(specification, null, 0, new Call[0]);
  }

  private Client(
      Specification<S, ?> specification, @Nullable Client<S> earlier, int lane, Call[] calls) {
    this.specification = specification;
    this.earlier = earlier;
    this.lane = lane;
    this.calls = calls;
    threads = earlier == null ? 0 : Math.max(earlier.threads, lane);
    size = earlier == null ? 0 : earlier.size + calls.length;
  }

  /** Adds calls that are made before the threads start. */
  public Client<S> before(Call... calls) {
    return in(0, checked(calls));
  }

  /** Adds a thread that makes these calls. */
  public Client<S> thread(Call... calls) {
    return in(threads + 1, checked(calls));
  }

  /** Adds calls that are made after the threads have ended, to see what they have left behind. */
  public Client<S> after(Call... calls) {
    return in(Probe.LAST_LANE, checked(calls));
  }

  /**
   * Makes the calls on a new structure, and fails the scenario unless the model explains them.
   *
   * @return the structure, for further assertions
   * @throws IllegalStateException outside a scenario, where nothing would be checked
   */
  public S check() {
    if (size == 0 || size > Probe.MAX_CALLS) {
      throw Probe.refuse(
          "a client must make from 1 to " + Probe.MAX_CALLS + " calls, but this makes " + size);
    }
    return new Run<>(specification).perform(this);
  }

  Client<S> in(int newLane, Call... newCalls) {
    return new Client<>(specification, this, newLane, newCalls);
  }

  private Call[] checked(Call[] given) {
    Call[] copy = new Call[given.length];
    for (int i = 0; i < copy.length; i++) {
      Call call = given[i];
      Operation operation = specification.own(call.operation());
      if (operation.takesArgument && call instanceof Operation) {
        throw Probe.refuse(
            "the operation " + operation.name + " needs an argument: give it one by with(...)");
      }
      copy[i] = call;
    }
    return copy;
  }
}
