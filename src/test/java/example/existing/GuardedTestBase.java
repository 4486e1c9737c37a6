package example.existing;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Part of the test for a subclass, and code under test for any other scenario. */
class GuardedTestBase {
  static boolean awaitInSuperclass(CountDownLatch latch) throws InterruptedException {
    return latch.await(10, TimeUnit.SECONDS);
  }
}
