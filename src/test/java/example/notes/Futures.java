package example.notes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Failures that end in a future. */
class Futures {
  @Notes("swallowed-assertion")
  void inAPool() {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    var unused = pool.submit(() -> assertEquals(1, 2));
    pool.shutdown();
  }

  @Notes("swallowed-assertion")
  void inAStage() {
    var source = new CompletableFuture<Integer>();
    var unused = source.thenAccept(value -> assertEquals(1, value));
    source.complete(2);
  }

  @Notes("swallowed-assertion")
  void inAnAsynchronousStage() {
    var unused = CompletableFuture.runAsync(() -> assertEquals(1, 2));
  }

  @Notes({})
  void anExceptionIsAResultLikeAnyOther() {
    var unused = CompletableFuture.completedFuture("x").thenApply(Integer::parseInt);
  }
}
