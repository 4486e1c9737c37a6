import kotlin.coroutines.Continuation;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlin.jvm.functions.Function1;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.sync.Mutex;
import kotlinx.coroutines.sync.MutexKt;

/** Coroutines on two threads count under a mutex. The twin unlocks too early. */
public class KotlinMutex {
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

    Mutex mutex = MutexKt.Mutex(false);
    int[] count = {0};
    Runnable task =
        () -> {
          blocking(continuation -> mutex.lock(null, continuation));
          if (ok) {
            count[0]++;
          }
          mutex.unlock(null);
          if (!ok) {
            count[0]++;
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert count[0] == 2;
  }
}
