// Two identity hashes can choose the same stripe, which has no lock.
public class StripeByHash {
  static final int[] stripes = new int[8];

  static void hit(Object key) {
    stripes[key.hashCode() & 7]++;
  }

  public static void main(String[] args) throws Exception {
    Object x = new Object(), y = new Object();
    Thread a = new Thread(() -> hit(x));
    a.start();
    hit(y);
    a.join();
  }
}
