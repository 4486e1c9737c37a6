import kotlin.coroutines.Continuation;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlin.jvm.functions.Function1;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.sync.Semaphore;
import kotlinx.coroutines.sync.SemaphoreKt;

/** Coroutines on two threads count under one permit. The twin has two. */
public class KotlinSemaphore {
  /** Runs one suspending call to its end. */
  static <T> T blocking(Function1<Continuation<? super T>, Object> call) {
    try {
      return BuildersKt.<T>runBlocking(
          EmptyCoroutineContext.INSTANCE, (scope, continuation) -> call.invoke(continuation));
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Semaphore permits = SemaphoreKt.Semaphore(ok ? 1 : 2, 0);
    int[] count = {0};
    Runnable task =
        () -> {
          blocking(continuation -> permits.acquire(continuation));
          count[0]++;
          permits.release();
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert count[0] == 2;
  }
}
