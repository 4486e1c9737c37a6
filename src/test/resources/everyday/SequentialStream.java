// StreamSupport.stream with parallel = false, the usual way to stream an Iterable, starts no
// thread.
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.StreamSupport;

public class SequentialStream {
  public static void main(String[] args) throws InterruptedException {
    Iterable<String> names = List.of("a", "b");
    long size = StreamSupport.stream(names.spliterator(), false).count();
    AtomicLong total = new AtomicLong();
    Thread other = new Thread(() -> total.addAndGet(size));
    other.start();
    total.addAndGet(size);
    other.join();
    assert total.get() == 4;
  }
}
