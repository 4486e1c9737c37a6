import io.vavr.Lazy;
import io.vavr.collection.List;
import java.util.concurrent.atomic.AtomicReference;

/** Two threads add a lazy value to a persistent list. The twin gets the list and then sets it. */
public class VavrLazy {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    int[] runs = {0};
    Lazy<Integer> value = Lazy.of(() -> ++runs[0]);
    AtomicReference<List<Integer>> list = new AtomicReference<>(List.empty());
    Runnable task =
        () -> {
          if (ok) {
            list.updateAndGet(old -> old.prepend(value.get()));
          } else {
            list.set(list.get().prepend(value.get()));
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert list.get().equals(List.of(1, 1));
  }
}
