import dev.jmmcheck.*;
import dev.jmmcheck.memory.*;

/** The JDK refuses an updater of a private field of another class. */
public class UpdaterPrivateField {
  public static void main(String[] args) throws Exception {
    java.util.concurrent.atomic.AtomicIntegerFieldUpdater.newUpdater(Holder.class, "count")
        .incrementAndGet(new Holder());
  }
}

class Holder {
  private volatile int count;
}
