package dev.jmmcheck.spec;

import dev.jmmcheck.internal.probe.Probe;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Ties a concurrent structure to a sequential class, its model, and checks that the structure is
 * linearizable: in every execution, the calls give what they would give on the model in some order.
 * Under {@code jmm} and {@code tso} that order must respect happens-before, and under {@code sc}
 * real time, however the execution is interleaved.
 *
 * <pre>
 * &#64;ModelCheck
 * void isAStack() {
 *   var spec = Specification.of(TreiberStack&lt;Integer&gt;::new, ArrayDeque&lt;Integer&gt;::new);
 *   var push = spec.procedure("push", TreiberStack::push, ArrayDeque::push);
 *   var pop = spec.function("pop", TreiberStack::pop, ArrayDeque::poll);
 *   spec.client().thread(push.with(1), pop).thread(push.with(2), pop).check();
 * }
 * </pre>
 *
 * <p>An operation blocks where its model waits, by {@code Spin.until} or in any other way. The
 * model must be deterministic, and share no mutable state with the structure or with other models.
 *
 * @param <S> the structure
 * @param <M> the model
 */
public final class Specification<S, M> {
  final Supplier<? extends S> structures;
  final Supplier<? extends M> models;
  boolean lockFree;

  private final List<Operation> operations = new ArrayList<>();
  private int groups;

  private Specification(Supplier<? extends S> structures, Supplier<? extends M> models) {
    this.structures = structures;
    this.models = models;
  }

  /** Each supplier must make a new object every time, and the two must start in the same state. */
  public static <S, M> Specification<S, M> of(Supplier<S> structure, Supplier<M> model) {
    return new Specification<>(structure, model);
  }

  /** Adds an operation whose two results must be equal. Arrays are compared by their elements. */
  public Operation function(String name, Function<S> onStructure, Function<M> onModel) {
    return add(
        name,
        false,
        body((S s, int unused) -> onStructure.apply(s)),
        body((M m, int unused) -> onModel.apply(m)));
  }

  /** Adds an operation with an argument, whose two results must be equal. */
  public Operation function(String name, IntFunction<S> onStructure, IntFunction<M> onModel) {
    return add(name, true, body(onStructure), body(onModel));
  }

  /** Adds an operation that has no result. */
  public Operation procedure(String name, Procedure<S> onStructure, Procedure<M> onModel) {
    return add(
        name,
        false,
        voidBody((S s, int unused) -> onStructure.run(s)),
        voidBody((M m, int unused) -> onModel.run(m)));
  }

  /** Adds an operation that has an argument and no result. */
  public Operation procedure(String name, IntProcedure<S> onStructure, IntProcedure<M> onModel) {
    return add(name, true, voidBody(onStructure), voidBody(onModel));
  }

  /**
   * Makes two operations take effect only in pairs, as in a synchronous queue. Their calls must
   * overlap, and the model gets the first and then at once the second. An operation may pair with
   * several, and with itself. If the model returns a {@link Supplier}, the result is what that
   * gives after both calls, so the first can learn from the second.
   */
  public Specification<S, M> pair(Operation first, Operation second) {
    own(first).paired = true;
    own(second).paired = true;
    first.followers |= 1L << second.number;
    return this;
  }

  /**
   * Keeps these operations to one thread at a time in the clients of {@link #checkEveryClient}, as
   * for the consumer of a single-consumer queue.
   */
  public Specification<S, M> confine(Operation... toOneThread) {
    groups++;
    for (Operation operation : toOneThread) {
      if (own(operation).group != 0) {
        throw Probe.refuse("the operation " + operation.name + " is confined twice");
      }
      operation.group = groups;
    }
    return this;
  }

  /**
   * Also demands that no thread, wherever it is stopped, keeps another's call waiting. A wait fails
   * the check even where the model would wait too.
   */
  public Specification<S, M> lockFree() {
    lockFree = true;
    return this;
  }

  /** Returns a client that makes no call yet. */
  public Client<S> client() {
    Probe.noteClient();
    return new Client<>(this);
  }

  /**
   * Checks every client up to a size, smallest first. A client makes some calls before its threads,
   * some in them, and some after them. One that waits for ever passes if the model waits too; this
   * method then does not return in that execution.
   *
   * @param maxThreads at least 2
   * @param maxCalls the most calls of a client in all, at least 2
   * @return the structure, for further assertions
   */
  public S checkEveryClient(int maxThreads, int maxCalls) {
    if (operations.isEmpty()) {
      throw Probe.refuse("checkEveryClient needs a specification with an operation");
    }
    if (maxThreads < 2 || maxCalls < 2 || maxCalls > Probe.MAX_CALLS) {
      throw Probe.refuse(
          ("checkEveryClient needs at least 2 threads and from 2 to " + Probe.MAX_CALLS)
              + (" calls, but was given " + maxThreads + " and " + maxCalls));
    }
    var run = new Run<>(this);
    return run.perform(new Alphabet(operations).chooseClient(this, maxThreads, maxCalls));
  }

  @SuppressWarnings("ReferenceEquality")
  Operation own(Operation operation) {
    if (operation.owner != this) {
      throw Probe.refuse("the operation " + operation.name + " is of another specification");
    }
    return operation;
  }

  private Operation add(String name, boolean takesArgument, Body onStructure, Body onModel) {
    if (operations.size() == Probe.MAX_CALLS) {
      throw Probe.refuse("a specification may have at most " + Probe.MAX_CALLS + " operations");
    }
    var operation =
        new Operation(this, operations.size(), name, takesArgument, onStructure, onModel);
    operations.add(operation);
    return operation;
  }

  @SuppressWarnings("unchecked") // A body only ever gets what its side's supplier has made.
  private static <T> Body body(IntFunction<T> function) {
    return (target, argument) -> function.apply((T) target, argument);
  }

  private static <T> Body voidBody(IntProcedure<T> procedure) {
    return body(
        (T target, int argument) -> {
          procedure.run(target, argument);
          return Results.NOTHING;
        });
  }

  /** One side of an operation with a result. */
  @FunctionalInterface
  public interface Function<T> {
    @Nullable Object apply(T target) throws Exception;
  }

  /** One side of an operation with an argument and a result. */
  @FunctionalInterface
  public interface IntFunction<T> {
    @Nullable Object apply(T target, int argument) throws Exception;
  }

  /** One side of an operation with no result. */
  @FunctionalInterface
  public interface Procedure<T> {
    void run(T target) throws Exception;
  }

  /** One side of an operation with an argument and no result. */
  @FunctionalInterface
  public interface IntProcedure<T> {
    void run(T target, int argument) throws Exception;
  }
}
