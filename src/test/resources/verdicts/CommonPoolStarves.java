// One more blocking task than the common pool has workers starves it.
import java.util.concurrent.*;

public class CommonPoolStarves {
  public static void main(String[] args) throws Exception {
    int tasks = ForkJoinPool.getCommonPoolParallelism() + 1;
    CountDownLatch arrived = new CountDownLatch(tasks);
    for (int i = 0; i < tasks; i++) {
      ForkJoinPool.commonPool()
          .execute(
              () -> {
                arrived.countDown();
                try {
                  arrived.await();
                } catch (InterruptedException e) {
                  throw new IllegalStateException(e);
                }
              });
    }
    arrived.await();
  }
}
