// A class initialiser allocates one direct buffer only to learn whether it can, as Netty's platform
// probe does; the threads never touch it.
import java.nio.ByteBuffer;

public class DirectProbe {
  static class Platform {
    static final boolean HAS_DIRECT = ByteBuffer.allocateDirect(1).isDirect();
  }

  static volatile int count;

  public static void main(String[] args) throws InterruptedException {
    assert Platform.HAS_DIRECT;
    Thread other = new Thread(() -> count++);
    other.start();
    count++;
    other.join();
    assert count == 2; // a lost update
  }
}
