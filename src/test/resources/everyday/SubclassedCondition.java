// A one-slot pool guarded by a ReentrantLock subclass with a condition, with the few extra locked
// peeks that commons-pool makes on each borrow and return.
import java.util.concurrent.locks.*;

public class SubclassedCondition {
  static ReentrantLock lock;
  static Condition notEmpty;
  static int idle;

  static int size() {
    lock.lock();
    try {
      return idle;
    } finally {
      lock.unlock();
    }
  }

  static void take() {
    size();
    lock.lock();
    try {
      while (idle == 0) notEmpty.awaitUninterruptibly();
      idle--;
    } finally {
      lock.unlock();
    }
  }

  static void give() {
    size();
    lock.lock();
    try {
      idle++;
      notEmpty.signal();
    } finally {
      lock.unlock();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    lock = args[0].equals("subclass") ? new ReentrantLock() {} : new ReentrantLock();
    notEmpty = lock.newCondition();
    Thread other =
        new Thread(
            () -> {
              take();
              give();
            });
    other.start();
    give();
    size();
    other.join();
    assert idle == 1;
  }
}
