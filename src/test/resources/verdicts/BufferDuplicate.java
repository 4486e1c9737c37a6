// Duplicates of a ByteBuffer share their bytes, so two unordered increments race.
import java.nio.*;

public class BufferDuplicate {
  public static void main(String[] args) throws Exception {
    ByteBuffer page = ByteBuffer.allocate(8);
    ByteBuffer mine = page.duplicate(), yours = page.duplicate();
    Thread t = new Thread(() -> yours.putInt(0, yours.getInt(0) + 1));
    t.start();
    mine.putInt(0, mine.getInt(0) + 1);
    t.join();
    assert page.getInt(0) == 2;
  }
}
