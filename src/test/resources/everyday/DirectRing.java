// A ring for one producer and one consumer, in a direct buffer. "early" frees a record before reading it.
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

public class DirectRing {
  static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());
  static final int HEAD = 0, TAIL = 8, DATA = 16, RECORD = 6, CAPACITY = 2;
  static final ByteBuffer ring = ByteBuffer.allocateDirect(64).alignedSlice(8);

  static void put(int value) {
    long tail = (long) LONGS.getOpaque(ring, TAIL);
    while (tail - (long) LONGS.getAcquire(ring, HEAD) == CAPACITY) Thread.onSpinWait();
    ring.slice(DATA + (int) (tail % CAPACITY) * RECORD, RECORD).putInt(value).putShort((short) -value);
    LONGS.setRelease(ring, TAIL, tail + 1);
  }

  static int take(boolean early) {
    long head = (long) LONGS.getOpaque(ring, HEAD);
    while ((long) LONGS.getAcquire(ring, TAIL) == head) Thread.onSpinWait();
    if (early) LONGS.setRelease(ring, HEAD, head + 1);
    byte[] record = new byte[RECORD];
    ring.get(DATA + (int) (head % CAPACITY) * RECORD, record);
    if (!early) LONGS.setRelease(ring, HEAD, head + 1);
    assert record[3] == -record[5];
    return record[3];
  }

  public static void main(String[] args) throws InterruptedException {
    Thread producer = new Thread(() -> {
      for (int i = 1; i <= 3; i++) put(i);
    });
    producer.start();
    for (int i = 1; i <= 3; i++) {
      int taken = take(args[0].equals("early"));
      assert taken == i;
    }
    producer.join();
  }
}
