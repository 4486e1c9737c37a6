package example.notes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.SubmissionPublisher;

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

  @Notes("swallowed-assertion")
  void asTheCauseOfAnother() {
    var unused = CompletableFuture.runAsync(Futures::failWrapped);
  }

  @Notes("swallowed-assertion")
  void asACauseThatAHandlerTakes() {
    var thread = new Thread(Futures::failWrapped);
    thread.setUncaughtExceptionHandler((failed, thrown) -> {});
    thread.start();
  }

  @Notes("swallowed-assertion")
  void inASubscriber() {
    try (var publisher = new SubmissionPublisher<Integer>(Runnable::run, 4)) {
      var unused = publisher.consume(value -> assertEquals(1, value));
      publisher.submit(2);
    }
  }

  @Notes({})
  void anExceptionIsAResultLikeAnyOther() {
    var unused = CompletableFuture.completedFuture("x").thenApply(Integer::parseInt);
  }

  private static void failWrapped() {
    throw new IllegalStateException(new InvocationTargetException(new AssertionError()));
  }
}
