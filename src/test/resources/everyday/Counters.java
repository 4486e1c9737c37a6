// Two threads count in one of Agrona's counters. "ordered" uses the increment that is for a single writer.
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.*;

public class Counters {
  public static void main(String[] args) throws InterruptedException {
    CountersManager manager = new CountersManager(
        new UnsafeBuffer(ByteBuffer.allocateDirect(2 * CountersReader.METADATA_LENGTH)),
        new UnsafeBuffer(ByteBuffer.allocateDirect(2 * CountersReader.COUNTER_LENGTH)));
    AtomicCounter counter = manager.newCounter("requests");
    Runnable count = args[0].equals("ordered") ? counter::incrementOrdered : counter::increment;
    Thread other = new Thread(() -> {
      count.run();
      manager.newCounter("errors");
    });
    other.start();
    count.run();
    manager.forEach((id, label) -> {
      assert label.equals(id == 0 ? "requests" : "errors");
    });
    other.join();
    assert manager.getCounterValue(counter.id()) == 2;
  }
}
