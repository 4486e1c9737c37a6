package twins;

import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;

/**
 * Has Lincheck check a workload, up to its default cap of 10,000 runs. The arguments are the
 * workload's name and its size.
 */
public final class OnLincheck {
  private OnLincheck() {}

  /** Each thread increments once. */
  public static final class Ainc {
    private final Subject subject = new Subject();

    @Operation
    public int increment() {
      return subject.increment();
    }
  }

  /** Each thread pushes and then pops. */
  public static final class Treiber {
    private final Subject subject = new Subject();

    @Operation
    public boolean pushThenPop() {
      return subject.pushThenPop();
    }
  }

  public static void main(String[] arguments) {
    new ModelCheckingOptions()
        .iterations(1)
        .threads(Integer.parseInt(arguments[1]))
        .actorsPerThread(1)
        .actorsBefore(0)
        .actorsAfter(0)
        .check(arguments[0].equals("ainc") ? Ainc.class : Treiber.class);
    System.out.println("no failure found");
  }
}
