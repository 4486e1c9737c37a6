import com.zaxxer.hikari.util.ConcurrentBag;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** An entry of the bag has one borrower. The twin uses it after giving it back. */
public class HikariBag {
  static class Entry implements ConcurrentBag.IConcurrentBagEntry {
    final AtomicInteger state = new AtomicInteger();
    int uses;

    @Override
    public boolean compareAndSet(int expected, int next) {
      return state.compareAndSet(expected, next);
    }

    @Override
    public void setState(int next) {
      state.set(next);
    }

    @Override
    public int getState() {
      return state.get();
    }
  }

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    ConcurrentBag<Entry> bag = new ConcurrentBag<>(waiting -> {});
    bag.add(new Entry());
    bag.add(new Entry());
    Runnable task =
        () -> {
          try {
            Entry entry = bag.borrow(0, TimeUnit.SECONDS);
            if (entry != null) {
              entry.uses++;
              bag.requite(entry);
              if (!ok) {
                entry.uses++;
              }
            }
          } catch (InterruptedException e) {
            throw new IllegalStateException(e);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
  }
}
