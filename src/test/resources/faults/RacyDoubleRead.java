// A lazy getter reads a plain field once to test it and again to return it.
// Plain reads of one field need not be coherent: the first can see the object and the second null.
// Reading once is enough; the race that remains is harmless because the object is immutable.

public class RacyDoubleRead {
  static final class Value {
    final int number;

    Value(int number) {
      this.number = number;
    }
  }

  Value cached;
  int gotA;
  int gotB;
  final boolean fixed;

  RacyDoubleRead(boolean fixed) {
    this.fixed = fixed;
  }

  Value readTwice() {
    if (cached == null) {
      cached = new Value(7);
    }
    return cached;
  }

  Value readOnce() {
    Value v = cached;
    if (v == null) {
      v = new Value(7);
      cached = v;
    }
    return v;
  }

  int use() {
    Value v = fixed ? readOnce() : readTwice();
    return v == null ? -1 : v.number;
  }

  public static void main(String[] args) throws InterruptedException {
    RacyDoubleRead s = new RacyDoubleRead(args[0].equals("fixed"));
    Thread a = new Thread(() -> s.gotA = s.use());
    Thread b = new Thread(() -> s.gotB = s.use());
    a.start();
    b.start();
    a.join();
    b.join();
    if (s.gotA != 7 || s.gotB != 7) {
      throw new AssertionError("the getter returned null or an unfinished object");
    }
  }
}
