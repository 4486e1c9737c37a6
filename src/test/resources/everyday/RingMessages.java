// Two producers write to Agrona's ring buffer, on or off the heap. "misused" takes the one-producer
// buffer.
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.*;

public class RingMessages {
  static int sum;

  public static void main(String[] args) throws InterruptedException {
    int size = 64 + RingBufferDescriptor.TRAILER_LENGTH;
    UnsafeBuffer memory =
        new UnsafeBuffer(
            args[0].equals("direct") ? ByteBuffer.allocateDirect(size) : ByteBuffer.allocate(size));
    RingBuffer ring =
        args[1].equals("misused")
            ? new OneToOneRingBuffer(memory)
            : new ManyToOneRingBuffer(memory);
    Thread[] producers = new Thread[2];
    for (int i = 0; i < 2; i++) {
      UnsafeBuffer message = new UnsafeBuffer(new byte[4]);
      message.putInt(0, i + 1);
      (producers[i] = new Thread(() -> ring.write(7, message, 0, 4))).start();
    }
    ring.read((type, buffer, at, length) -> sum += buffer.getInt(at));
    for (Thread producer : producers) producer.join();
    ring.read((type, buffer, at, length) -> sum += buffer.getInt(at));
    assert sum == 3 : sum;
  }
}
