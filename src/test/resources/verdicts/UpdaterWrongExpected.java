import dev.jmmcheck.*;
import dev.jmmcheck.memory.*;

/** The JDK checks only the new value's type; the compare just fails. */
public class UpdaterWrongExpected {
  volatile String s;

  public static void main(String[] args) throws Exception {
    java.util.concurrent.atomic.AtomicReferenceFieldUpdater u =
        java.util.concurrent.atomic.AtomicReferenceFieldUpdater.newUpdater(
            UpdaterWrongExpected.class, String.class, "s");
    assert !u.compareAndSet(new UpdaterWrongExpected(), 1, "a");
  }
}
