package dev.jmmcheck.internal.jpf.scenarios;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;

/** The order of class initialisation, and initialisers that threads set off. */
public final class Initialisation {
  private static final List<String> LOG = new ArrayList<>();

  private Initialisation() {}

  private static int log(String name) {
    LOG.add(name);
    return LOG.size();
  }

  interface Root {
    int AT = log("Root");

    default void root() {}
  }

  interface Bare extends Root {
    int AT = log("Bare");
  }

  interface Second {
    int AT = log("Second");

    default void second() {}
  }

  static class Base {
    static final int AT = log("Base");
  }

  static final class Implementation extends Base implements Second, Bare {
    static final int AT = log("Implementation");
  }

  interface Inherited {
    int AT = log("Inherited");

    default void inherited() {}
  }

  interface Extension extends Inherited {
    int AT = log("Extension");
  }

  interface Action {
    int AT = log("Action");

    void act();

    default void twice() {}
  }

  static class Parent {
    static final int AT = log("Parent sees " + Child.number);
  }

  static final class Child extends Parent {
    static int number = log("Child");
  }

  static final class Element {
    static final int AT = log("Element");
  }

  static class Declarer {
    static int number = log("Declarer");
  }

  static final class Heir extends Declarer {
    static final int AT = log("Heir");
  }

  /** The initialisers that have run, in order. Only the first call in a JVM sets any off. */
  public static String order() {
    new Implementation().root();
    log("read " + Extension.AT);
    Action action = () -> {};
    log("made a lambda");
    action.act();
    log("read " + Child.number);
    log("copied " + Arrays.copyOf(new Element[0], 1).length);
    log("read " + Heir.number);
    return LOG.toString();
  }

  static void recordOrder() {
    Outcomes.record(order());
  }

  enum Operation implements IntSupplier {
    ONE {
      @Override
      public int getAsInt() {
        return 1;
      }
    }
  }

  interface Source {
    Source TWO = () -> 2;

    int get();

    default int twice() {
      return 2 * get();
    }
  }

  static final class Table {
    static final List<Integer> ROWS = new ArrayList<>(List.of(Operation.ONE.getAsInt()));
  }

  /** Each of these needs its own class while that is in progress, but cannot deadlock. */
  static void harmlessInThreads() {
    Runnable use = () -> Outcomes.record(Table.ROWS, Operation.ONE.getAsInt(), Source.TWO.twice());
    Threads.run(use, use);
  }

  static class Shape {
    static final Shape EMPTY = new Circle();
  }

  static final class Circle extends Shape {}

  static void subclassFirst() {
    Threads.run(Circle::new, () -> Outcomes.record(Shape.EMPTY != null));
  }

  static void superclassFirst() {
    Threads.run(() -> Outcomes.record(Shape.EMPTY != null), Circle::new);
  }

  interface Codec {
    Codec PLAIN = new PlainCodec();

    default void encode() {}
  }

  static final class PlainCodec implements Codec {}

  static void interfaceAndImplementation() {
    Threads.run(() -> Codec.PLAIN.encode(), PlainCodec::new);
  }

  static final class Ping {
    static {
      Pong.touch();
    }

    static void touch() {}
  }

  static final class Pong {
    static {
      Ping.touch();
    }

    static void touch() {}
  }

  static void cycleOfCalls() {
    Threads.run(Ping::touch, Pong::touch);
  }

  static final class Registry {
    static final List<String> NAMES = new ArrayList<>();
    static int count;
  }

  static final class Counted {
    static {
      Registry.count = 1;
    }

    static void touch() {}
  }

  static final class Named {
    static {
      Registry.NAMES.add("named");
    }

    static void touch() {}
  }

  static void writesAnotherClassesField() {
    Threads.run(Counted::touch, () -> Outcomes.record(Registry.count));
  }

  static void writesAnotherClassesList() {
    Threads.run(Named::touch, () -> Outcomes.record(Registry.NAMES.size()));
  }

  static final class Recorder {
    static {
      Outcomes.record("first");
    }

    static void touch() {}
  }

  static void recordsAnOutcome() {
    Threads.run(Recorder::touch, Recorder::touch);
  }

  static final class Broken {
    static final int NUMBER = Integer.parseInt("x");
  }

  static void throwsAndIsCaught() {
    try {
      Outcomes.record(Broken.NUMBER);
    } catch (NumberFormatException e) {
      Outcomes.record("a JVM wraps it");
    }
  }
}
