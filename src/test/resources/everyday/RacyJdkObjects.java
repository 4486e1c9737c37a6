import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Two threads in one JDK object. The bit set and the list can lose an update; the two buffers
 * cannot.
 */
public class RacyJdkObjects {
  static void both(Runnable a, Runnable b) throws InterruptedException {
    Thread t = new Thread(a);
    t.start();
    b.run();
    t.join();
  }

  public static void main(String[] args) throws InterruptedException {
    switch (args[0]) {
      case "bitset" -> {
        BitSet bits = new BitSet();
        both(() -> bits.set(3), () -> bits.set(4));
        assert bits.cardinality() == 2;
      }
      case "list" -> {
        List<String> list = new ArrayList<>(4);
        both(() -> list.add("a"), () -> list.add("b"));
        assert list.size() == 2;
      }
      case "buffer" -> { // disjoint bytes: no race at all
        ByteBuffer buffer = ByteBuffer.allocate(8);
        both(() -> buffer.putInt(0, 5), () -> buffer.putInt(4, 6));
        assert buffer.getInt(0) + buffer.getInt(4) == 11;
      }
      case "view" -> {
        VarHandle ints = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
        byte[] bytes = new byte[8];
        both(() -> ints.set(bytes, 0, 5), () -> ints.set(bytes, 4, 6));
        assert bytes[3] + bytes[7] == 11;
      }
      default -> throw new IllegalArgumentException();
    }
  }
}
