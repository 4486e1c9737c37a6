// Two threads each take a lock N times; a subclass of ReentrantLock (as Guava's and Spring's
// segments are) should cost about what a plain one does.
import java.util.concurrent.locks.ReentrantLock;

public class SubclassedLock {
  static final class Segment extends ReentrantLock {
    int count;
  }

  public static void main(String[] args) throws InterruptedException {
    Segment segment = new Segment();
    ReentrantLock lock = args[0].equals("subclass") ? segment : new ReentrantLock();
    int times = Integer.parseInt(args[1]);
    Runnable work =
        () -> {
          for (int i = 0; i < times; i++) {
            lock.lock();
            try {
              segment.count++;
            } finally {
              lock.unlock();
            }
          }
        };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
    assert segment.count == 2 * times;
  }
}
