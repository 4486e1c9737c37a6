// Messages of different lengths wrap around Agrona's ring buffers, past padding. "misused" takes a second reader.
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.*;

public class RingLaps {
  public static void main(String[] args) throws InterruptedException {
    UnsafeBuffer memory = new UnsafeBuffer(ByteBuffer.allocateDirect(128 + RingBufferDescriptor.TRAILER_LENGTH));
    RingBuffer ring = args[0].equals("one") ? new OneToOneRingBuffer(memory) : new ManyToOneRingBuffer(memory);
    for (int i = 0; i < 4; i++) {
      send(ring, 0, 16);
      ring.read((type, buffer, at, length) -> {});
    }
    AtomicInteger sum = new AtomicInteger();
    Runnable receive = () -> ring.read((type, buffer, at, length) -> sum.addAndGet(buffer.getByte(at + length - 1)));
    Thread producer = new Thread(() -> {
      send(ring, 1, 5);
      send(ring, 2, 13);
    });
    Thread second = new Thread(args[1].equals("misused") ? receive : () -> {});
    producer.start();
    second.start();
    receive.run();
    producer.join();
    second.join();
    for (int i = 0; i < 3; i++) receive.run();
    assert sum.get() == 3 : sum;
  }

  static void send(RingBuffer ring, int value, int length) {
    UnsafeBuffer message = new UnsafeBuffer(new byte[length]);
    message.putByte(length - 1, (byte) value);
    boolean sent = ring.write(7, message, 0, length);
    assert sent;
  }
}
