// A class initialiser asks the JDK about itself through Method.invoke or a MethodHandle, before any
// thread exists, as portable libraries do.
import java.lang.invoke.*;
import java.util.ServiceLoader;

public class ReflectiveProbe {
  static String how;

  static class Platform {
    static final Object ANSWER;

    static {
      try {
        switch (how) {
          case "version" -> ANSWER = Runtime.class.getMethod("version").invoke(null);
          case "mxbean" ->
              ANSWER =
                  Class.forName("java.lang.management.ManagementFactory")
                      .getMethod("getRuntimeMXBean")
                      .invoke(null);
          default ->
              ANSWER =
                  MethodHandles.lookup()
                      .findStatic(
                          ServiceLoader.class,
                          "load",
                          MethodType.methodType(ServiceLoader.class, Class.class))
                      .invoke(Runnable.class);
        }
      } catch (Throwable t) {
        throw new AssertionError(t);
      }
    }
  }

  static volatile int count;

  public static void main(String[] args) throws InterruptedException {
    how = args[0];
    assert Platform.ANSWER != null;
    Thread other = new Thread(() -> count++);
    other.start();
    count++;
    other.join();
    assert count == 2; // a lost update
  }
}
