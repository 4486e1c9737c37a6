package example.traces;

import dev.jmmcheck.memory.Threads;
import java.nio.ByteBuffer;

/** Races in buffers, whose traces are saved. */
final class SharedBuffer {
  private SharedBuffer() {}

  static void onTheHeap() {
    ByteBuffer buffer = ByteBuffer.allocate(8);
    Threads.run(
        () -> buffer.put(4, ByteBuffer.allocate(2), 0, 2).putShort(0, (short) 1),
        () -> buffer.getShort(0));
  }

  static void atTwoSizes() {
    ByteBuffer buffer = ByteBuffer.allocateDirect(16);
    Threads.run(() -> buffer.putLong(8, 1).putLong(0, 5), () -> buffer.getInt(4));
  }
}
