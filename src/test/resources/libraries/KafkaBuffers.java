import java.nio.ByteBuffer;
import org.apache.kafka.clients.producer.internals.BufferPool;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.utils.Time;

/** Two threads take turns with the one buffer of a pool. The twin writes after giving it back. */
public class KafkaBuffers {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    BufferPool pool = new BufferPool(8, 8, new Metrics(), Time.SYSTEM, "producer");
    Runnable task =
        () -> {
          try {
            ByteBuffer buffer = pool.allocate(8, Long.MAX_VALUE);
            buffer.put((byte) 1);
            pool.deallocate(buffer);
            if (!ok) {
              buffer.put((byte) 2);
            }
          } catch (InterruptedException e) {
            throw new IllegalStateException(e);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert pool.availableMemory() == 8;
  }
}
