import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.SettableFuture;

/** A future publishes what was written before it was set. The twin writes afterwards. */
public class GuavaFuture {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    SettableFuture<int[]> future = SettableFuture.create();
    Thread setter =
        new Thread(
            () -> {
              int[] box = {1};
              future.set(box);
              if (!ok) {
                box[0] = 2;
              }
            });
    setter.start();
    ListenableFuture<Integer> first =
        Futures.transform(future, box -> box[0], MoreExecutors.directExecutor());
    assert first.get() == 1;
    setter.join();
  }
}
