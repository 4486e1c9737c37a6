package dev.jmmcheck.spec;

import dev.jmmcheck.internal.probe.Probe;
import org.jspecify.annotations.Nullable;

/** Something that can be done both to a structure and to its {@link Specification}. */
public final class Operation extends Call {
  final Specification<?, ?> owner;
  final int number;
  final String name;
  final boolean takesArgument;
  final Body onStructure;
  final Body onModel;

  /** The arguments of generated calls. If there are none, each call gets one of its own. */
  int[] arguments = new int[0];

  boolean mayFail;
  @Nullable Object failure;
  @Nullable Class<? extends Exception> mayThrow;
  boolean paired;

  /** The numbers of the operations that may be the second of a pair whose first this is. */
  long followers;

  /** What it shares with the operations that are confined to the same thread, or 0. */
  int group;

  Operation(
      Specification<?, ?> owner,
      int number,
      String name,
      boolean takesArgument,
      Body onStructure,
      Body onModel) {
    this.owner = owner;
    this.number = number;
    this.name = name;
    this.takesArgument = takesArgument;
    this.onStructure = onStructure;
    this.onModel = onModel;
  }

  /** Returns a call of this operation, which must take an argument. */
  public Call with(int argument) {
    requireArgument();
    return new WithArgument(this, argument);
  }

  /**
   * Sets the arguments that {@link Specification#checkEveryClient} tries, as a set needs for its
   * keys. Otherwise each call gets an argument of its own: 1, 2 and so on.
   */
  public Operation over(int... arguments) {
    requireArgument();
    if (arguments.length == 0) {
      throw Probe.refuse(name + ".over needs at least one argument");
    }
    this.arguments = arguments.clone();
    return this;
  }

  /**
   * Lets a call give this result at any time, and then have no effect: a {@code false} or a {@code
   * null} that stands for "try again". A later use replaces the result.
   */
  public Operation mayFail(@Nullable Object result) {
    mayFail = true;
    failure = result;
    return this;
  }

  /**
   * Takes an exception of this type as a result: the specification must throw one of the same
   * class. Any other throwable from the structure fails the check. A later use replaces the type.
   */
  public Operation mayThrow(Class<? extends Exception> type) {
    mayThrow = type;
    return this;
  }

  @Override
  public String toString() {
    return name + "()";
  }

  @Override
  Operation operation() {
    return this;
  }

  @Override
  int argument() {
    return 0;
  }

  private void requireArgument() {
    if (!takesArgument) {
      throw Probe.refuse("the operation " + name + " takes no argument");
    }
  }
}
