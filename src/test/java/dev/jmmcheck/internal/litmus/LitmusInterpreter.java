package dev.jmmcheck.internal.litmus;

import static java.util.stream.Collectors.joining;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.search.oracle.Enumerator;
import dev.jmmcheck.internal.search.oracle.Machine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Runs a litmus thread on the naive enumerator, without the compiler or the engine. */
final class LitmusInterpreter {
  private final Machine machine;
  private final List<String> locations;
  private final Map<String, Integer> registers;

  private LitmusInterpreter(
      Machine machine, List<String> locations, Map<String, Integer> registers) {
    this.machine = machine;
    this.locations = locations;
    this.registers = registers;
  }

  /** Outcomes are spelled like those of the compiled scenario. */
  static Enumerator enumerate(Litmus litmus, MemoryModel model) {
    int[] initialValues = litmus.locations().values().stream().mapToInt(value -> value).toArray();
    return new Enumerator(
        model, /* interpreted= */ false, initialValues, main -> run(litmus, main));
  }

  private static String run(Litmus litmus, Machine main) {
    List<String> locations = List.copyOf(litmus.locations().keySet());
    List<Map<String, Integer>> registers = new ArrayList<>();
    List<Consumer<Machine>> threads = new ArrayList<>();
    for (Litmus.ThreadCode thread : litmus.threads()) {
      Map<String, Integer> own = new HashMap<>(thread.registers());
      registers.add(own);
      threads.add(machine -> new LitmusInterpreter(machine, locations, own).run(thread.body()));
    }
    main.fork(threads);
    return litmus.observed().stream()
        .map(
            place ->
                place.isLocation()
                    ? main.read(locations.indexOf(place.name()), Mode.PLAIN)
                    : registers.get(place.thread()).getOrDefault(place.name(), 0))
        .map(String::valueOf)
        .collect(joining(", "));
  }

  private void run(Statement statement) {
    if (statement instanceof Statement.Block block) {
      block.statements().forEach(this::run);
    } else if (statement instanceof Statement.If choice) {
      run(value(choice.condition()) != 0 ? choice.then() : choice.otherwise());
    } else if (statement instanceof Statement.Assign assign) {
      registers.put(assign.register(), value(assign.value()));
    } else if (statement instanceof Statement.Perform perform) {
      value(perform.access());
    } else {
      machine.fence(((Statement.Fence) statement).mode());
    }
  }

  private int value(Expression expression) {
    if (expression instanceof Expression.Literal literal) {
      return literal.value();
    } else if (expression instanceof Expression.Register register) {
      return registers.get(register.name());
    } else if (expression instanceof Expression.Chain chain) {
      int value = value(chain.first());
      for (Expression.Link link : chain.links()) {
        value = apply(value, link.operator(), link.operand());
      }
      return value;
    }
    return access((Expression.Access) expression);
  }

  private int apply(int left, Operator operator, Expression right) {
    return switch (operator) {
      case OR -> left != 0 || value(right) != 0 ? 1 : 0;
      case AND -> left != 0 && value(right) != 0 ? 1 : 0;
      case EQUAL -> left == value(right) ? 1 : 0;
      case NOT_EQUAL -> left != value(right) ? 1 : 0;
      case LESS -> left < value(right) ? 1 : 0;
      case AT_MOST -> left <= value(right) ? 1 : 0;
      case GREATER -> left > value(right) ? 1 : 0;
      case AT_LEAST -> left >= value(right) ? 1 : 0;
      case XOR -> left ^ value(right);
      case PLUS -> left + value(right);
      case MINUS -> left - value(right);
      case TIMES -> left * value(right);
      case DIVIDE -> left / value(right);
    };
  }

  private int access(Expression.Access access) {
    int at = locations.indexOf(access.location());
    Mode mode = access.method().mode();
    int[] arguments = access.arguments().stream().mapToInt(this::value).toArray();
    HandleMethod.Operation operation = access.method().operation();
    return switch (operation) {
      case GET -> machine.read(at, mode);
      case SET -> {
        machine.write(at, mode, arguments[0]);
        yield 0;
      }
      case COMPARE_AND_EXCHANGE -> machine.compareAndExchange(at, mode, arguments[0], arguments[1]);
      case COMPARE_AND_SET ->
          machine.compareAndExchange(at, mode, arguments[0], arguments[1]) == arguments[0] ? 1 : 0;
      case SWAP, ADD, OR, AND, XOR ->
          machine.update(at, mode, Machine.Update.valueOf(operation.name()), arguments[0]);
    };
  }
}
