// An entry can expire between the check and the use.
public class ExpiringCache {
  static final long expiry = System.currentTimeMillis() + 50;

  static String get() {
    return System.currentTimeMillis() < expiry ? "value" : null;
  }

  public static void main(String[] args) throws Exception {
    Thread t =
        new Thread(
            () -> {
              if (get() != null) get().length();
            });
    t.start();
    t.join();
  }
}
