// A thread waits in get() with a lock held that a callback needs before the wake-up.
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class FutureGetUnderLock {
  static final Lock lock = new ReentrantLock();
  static boolean connected;

  public static void main(String[] args) throws Exception {
    CompletableFuture<String> connection = new CompletableFuture<>();
    Thread io =
        new Thread(
            () -> {
              try {
                Thread.sleep(300);
              } catch (InterruptedException e) {
                return;
              }
              connection.whenComplete(
                  (c, e) -> {
                    lock.lock();
                    try {
                      connected = true;
                    } finally {
                      lock.unlock();
                    }
                  });
              connection.complete("socket");
            });
    io.start();
    lock.lock();
    try {
      connection.get();
    } finally {
      lock.unlock();
    }
    io.join();
  }
}
