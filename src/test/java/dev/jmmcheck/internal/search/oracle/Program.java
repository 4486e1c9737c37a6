package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Interprets the small programs of the property test. Their text is also the engine's scenario
 * argument and a failure's reproducer. A step is its letter, its mode's initial, its location and
 * its numbers; blanks separate all tokens:
 *
 * <pre>
 * Rax       read x, acquiring          Wrx 1      write 1 to x, releasing
 * Dox       write to x the value last read
 * Avx 1     add 1                      Svx 1      swap in 1
 * Cvx 0 1   exchange 0 for 1           Kox 0 1    the same, weakly
 * Fv        full fence                 ? 1 ( )    if the value last read is 1; ! for is not
 * U 1 ( )   try until it is 1          V 0 ( )    try until it is not 0
 * T ( ( ) ( ) )   run threads           L 0 ( )    go round while it is 0, keeping each round
 * </pre>
 *
 * <p>The outcome has every value read, but for those of failed tries, and each final value.
 */
final class Program {
  static final String LOCATIONS = "xyzp";

  private final String[] tokens;
  private final Machine machine;
  private String log = "";
  private int lastRead;

  private Program(String[] tokens, Machine machine) {
    this.tokens = tokens;
    this.machine = machine;
  }

  static String run(String[] tokens, Machine machine) {
    Program main = new Program(tokens, machine);
    main.steps(0);
    return main.log;
  }

  private void steps(int start) {
    for (int at = start; at < tokens.length && !tokens[at].equals(")"); ) {
      at = step(at);
    }
  }

  /** Runs the step at this token, and returns where the next one starts. */
  private int step(int at) {
    String token = tokens[at];
    switch (token.charAt(0)) {
      case '?', '!' -> {
        machine.branchOnLastRead();
        if ((lastRead == number(at + 1)) == token.equals("?")) {
          steps(at + 3);
        }
        return after(at + 2);
      }
      case 'U', 'V' -> {
        await(at + 3, number(at + 1), token.equals("U"));
        return after(at + 2);
      }
      case 'L' -> {
        machine.repeat(
            () -> {
              steps(at + 3);
              return lastRead != number(at + 1);
            });
        return after(at + 2);
      }
      case 'T' -> {
        fork(at + 2);
        return after(at + 1);
      }
      case 'F' -> {
        machine.fence(mode(token));
        return at + 1;
      }
      default -> {
        return access(at, LOCATIONS.indexOf(token.charAt(2)), mode(token));
      }
    }
  }

  private int access(int at, int location, Mode mode) {
    char letter = tokens[at].charAt(0);
    switch (letter) {
      case 'R' -> {
        note(machine.read(location, mode));
        return at + 1;
      }
      case 'D' -> {
        machine.passOnLastRead();
        machine.write(location, mode, lastRead);
        return at + 1;
      }
      case 'W' -> machine.write(location, mode, number(at + 1));
      case 'A' -> note(machine.update(location, mode, Machine.Update.ADD, number(at + 1)));
      case 'S' -> note(machine.update(location, mode, Machine.Update.SWAP, number(at + 1)));
      case 'C' -> note(machine.compareAndExchange(location, mode, number(at + 1), number(at + 2)));
      case 'K' ->
          note(
              machine.weakCompareAndSet(location, mode, number(at + 1), number(at + 2))
                  ? number(at + 1)
                  : -1);
      default -> throw new IllegalArgumentException(tokens[at]);
    }
    return at + (letter == 'C' || letter == 'K' ? 3 : 2);
  }

  private void note(int value) {
    lastRead = value;
    log += value + " ";
  }

  private void await(int start, int value, boolean equal) {
    String[] code = tokens;
    Machine memory = machine;
    Program[] successful = new Program[1];
    machine.await(
        () -> {
          Program attempt = new Program(code, memory);
          attempt.steps(start);
          if ((attempt.lastRead == value) != equal) {
            return false;
          }
          successful[0] = attempt;
          return true;
        });
    log += successful[0].log;
    lastRead = successful[0].lastRead;
  }

  private void fork(int start) {
    String[] code = tokens;
    List<Consumer<Machine>> threads = new ArrayList<>();
    List<String[]> logs = new ArrayList<>();
    for (int at = start; tokens[at].equals("("); at = after(at)) {
      int first = at + 1;
      String[] result = new String[1];
      logs.add(result);
      threads.add(
          memory -> {
            Program thread = new Program(code, memory);
            thread.steps(first);
            result[0] = thread.log;
          });
    }
    machine.fork(threads);
    for (String[] result : logs) {
      log += "( " + result[0] + ") ";
    }
  }

  /** The token after the parenthesis that closes this one. */
  private int after(int opening) {
    int at = opening + 1;
    while (!tokens[at].equals(")")) {
      at = tokens[at].equals("(") ? after(at) : at + 1;
    }
    return at + 1;
  }

  private int number(int at) {
    return Integer.parseInt(tokens[at]);
  }

  private static Mode mode(String token) {
    return switch (token.charAt(1)) {
      case 'p' -> Mode.PLAIN;
      case 'o' -> Mode.OPAQUE;
      case 'a' -> Mode.ACQUIRE;
      case 'r' -> Mode.RELEASE;
      case 'v' -> Mode.VOLATILE;
      default -> throw new IllegalArgumentException(token);
    };
  }
}
