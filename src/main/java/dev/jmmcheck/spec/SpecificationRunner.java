package dev.jmmcheck.spec;

import dev.jmmcheck.internal.probe.Probe;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reports the calls' results to the engine, and runs on the model the sequences it asks for. */
final class SpecificationRunner implements Runnable {
  Invocation[] invocations = new Invocation[0];

  private final Supplier<?> models;
  private @Nullable Object lastModel;

  SpecificationRunner(Supplier<?> models) {
    this.models = models;
  }

  @Override
  public void run() {
    try {
      for (int number = 0; number < invocations.length; number++) {
        report(number, invocations[number]);
      }
      for (int[] order = Probe.question(); order.length > 0; order = Probe.question()) {
        answer(order);
      }
    } catch (Throwable thrown) {
      throw Probe.refuse("making a model, or comparing or printing a result, threw " + thrown);
    }
  }

  private static void report(int number, Invocation invocation) {
    Operation operation = invocation.call.operation();
    Probe.reportCall(
        number,
        invocation.call.toString(),
        operation.number,
        operation.paired,
        operation.followers);
    if (invocation.finished) {
      Object result = invocation.result;
      boolean maybeSpurious = operation.mayFail && Results.equal(operation.failure, result);
      Probe.reportResult(number, Results.text(result), Results.exactType(result), maybeSpurious);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void answer(int[] order) {
    Object model = models.get();
    if (model == null || model == lastModel) {
      throw Probe.refuse("the supplier of the model must make a new object every time");
    }
    lastModel = model;
    for (int i = 0; i < order.length; i++) {
      boolean opensPair = order[i] < 0;
      Invocation invocation = invocations[opensPair ? ~order[i] : order[i]];
      Object expected = apply(invocation, model);
      if (opensPair) {
        Invocation partner = invocations[order[i + 1]];
        Object partners = apply(partner, model);
        if (!fits(i, invocation, afterPair(expected)) || !fits(++i, partner, afterPair(partners))) {
          return;
        }
      } else if (!fits(i, invocation, expected)) {
        return;
      }
    }
    Probe.answer(order.length, "");
  }

  /** Answers the question if the call does not fit. */
  private static boolean fits(int place, Invocation invocation, @Nullable Object expected) {
    if (invocation.finished && Results.equal(expected, invocation.result)) {
      return true;
    }
    Probe.answer(place, Results.contrast(expected, invocation.result));
    return false;
  }

  private static @Nullable Object apply(Invocation invocation, Object model) {
    try {
      return invocation.call.operation().onModel.apply(model, invocation.call.argument());
    } catch (Throwable thrown) {
      // This also catches the error by which the engine ends a wait, and it has noted that wait.
      return new Results.Thrown(thrown.getClass());
    }
  }

  private static @Nullable Object afterPair(@Nullable Object result) {
    return result instanceof Supplier<?> later ? later.get() : result;
  }
}
