package example.existing;

/** Has fields of each kind, and is no nestmate of any test. */
final class Stranger {
  static volatile int global;
  volatile int shared;
  private volatile int own;
}
