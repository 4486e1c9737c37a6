// An initialiser needs its class's monitor, which a thread that uses the class holds.
public class InitClassMonitor {
  static class Registry {
    static int entries;

    static {
      register();
    }

    static synchronized void register() {
      entries++;
    }

    static void touch() {}
  }

  public static void main(String[] args) throws Exception {
    Thread a = new Thread(() -> Registry.touch());
    Thread b =
        new Thread(
            () -> {
              synchronized (Registry.class) {
                Registry.register();
                Registry.register();
              }
            });
    a.start();
    b.start();
    a.join();
    b.join();
  }
}
