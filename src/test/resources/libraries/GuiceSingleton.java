import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Scopes;
import java.util.concurrent.atomic.AtomicInteger;

/** A singleton is made once. The twin leaves out the scope. */
public class GuiceSingleton {
  static final AtomicInteger made = new AtomicInteger();

  public static class Service {
    public Service() {
      made.incrementAndGet();
    }
  }

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    System.setProperty("guice_bytecode_gen_option", "DISABLED");
    Injector injector =
        Guice.createInjector(
            binder -> binder.bind(Service.class).in(ok ? Scopes.SINGLETON : Scopes.NO_SCOPE));
    Runnable task = () -> injector.getInstance(Service.class);
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert made.get() == 1;
  }
}
