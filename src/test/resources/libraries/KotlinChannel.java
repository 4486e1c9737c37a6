import kotlin.coroutines.Continuation;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlin.jvm.functions.Function1;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.channels.BufferOverflow;
import kotlinx.coroutines.channels.Channel;
import kotlinx.coroutines.channels.ChannelKt;

/** A channel publishes what was written before sending. The twin writes afterwards. */
public class KotlinChannel {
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

    boolean suspends = args[1].equals("send");
    Channel<int[]> channel = ChannelKt.Channel(suspends ? 0 : 1, BufferOverflow.SUSPEND, null);
    Thread sender =
        new Thread(
            () -> {
              int[] box = {1};
              if (suspends) {
                blocking(continuation -> channel.send(box, continuation));
              } else {
                channel.offer(box);
              }
              if (!ok) {
                box[0] = 2;
              }
            });
    sender.start();
    int[] received = KotlinChannel.<int[]>blocking(continuation -> channel.receive(continuation));
    assert received[0] == 1;
    sender.join();
  }
}
