package twins;

import java.util.concurrent.atomic.AtomicLong;
import libraries.Library;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;

/**
 * Has Lincheck check a workload or a library. The arguments are its name, the number of threads,
 * and the seconds after which to stop; with 0 it runs up to its default cap.
 */
public final class OnLincheck {
  /** Lincheck makes an instance for each run, and a few more to learn the sequential results. */
  private static final AtomicLong INSTANCES = new AtomicLong();

  private static String name;

  private OnLincheck() {}

  /** Each thread increments once. */
  public static final class Ainc {
    private final Subject subject = counted(new Subject());

    @Operation
    public int increment() {
      return subject.increment();
    }
  }

  /** Each thread pushes and then pops. */
  public static final class Treiber {
    private final Subject subject = counted(new Subject());

    @Operation
    public boolean pushThenPop() {
      return subject.pushThenPop();
    }
  }

  /** Each thread uses the library once. */
  public static final class OfLibrary {
    private final Library library = counted(Library.named(name));

    @Operation
    public boolean use() {
      return library.use();
    }
  }

  public static void main(String[] arguments) {
    name = arguments[0];
    int seconds = Integer.parseInt(arguments[2]);
    ModelCheckingOptions options =
        new ModelCheckingOptions()
            .iterations(1)
            .threads(Integer.parseInt(arguments[1]))
            .actorsPerThread(1)
            .actorsBefore(Library.usesBefore(name))
            .actorsAfter(0);
    if (seconds > 0) {
      options.invocationsPerIteration(Integer.MAX_VALUE);
      stopAfter(seconds);
    }
    options.check(
        switch (name) {
          case "ainc" -> Ainc.class;
          case "treiber" -> Treiber.class;
          default -> OfLibrary.class;
        });
    finish();
  }

  private static <T> T counted(T subject) {
    INSTANCES.incrementAndGet();
    return subject;
  }

  private static void stopAfter(int seconds) {
    Thread timer =
        new Thread(
            () -> {
              try {
                Thread.sleep(seconds * 1_000L);
                finish();
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    timer.setDaemon(true);
    timer.start();
  }

  private static void finish() {
    System.out.println("no failure found; runs made: " + INSTANCES.get());
    Runtime.getRuntime().halt(0);
  }
}
