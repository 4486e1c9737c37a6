import java.lang.reflect.Proxy;
import java.sql.Wrapper;

/** A proxy in the loader of its JDK interface counts calls. The twin does so without a lock. */
public class PlatformProxy {
  static int calls;
  static volatile Wrapper shared;

  public static void main(String[] args) throws InterruptedException {
    Runnable task =
        () -> {
          shared =
              (Wrapper)
                  Proxy.newProxyInstance(
                      Wrapper.class.getClassLoader(),
                      new Class<?>[] {Wrapper.class},
                      (self, method, arguments) -> String.valueOf(++calls));
          synchronized (args[0].equals("ok") ? PlatformProxy.class : new Object()) {
            shared.toString();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert calls == 2;
  }
}
