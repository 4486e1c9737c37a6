import scala.concurrent.Await;
import scala.concurrent.ExecutionContext;
import scala.concurrent.Future;
import scala.concurrent.Promise;
import scala.concurrent.duration.Duration;

/** A promise publishes what was written before it was kept. The twin writes afterwards. */
public class ScalaFuture {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    ExecutionContext context =
        args[1].equals("global")
            ? ExecutionContext.global()
            : scala.concurrent.ExecutionContext$.MODULE$.fromExecutor(Runnable::run);
    Promise<int[]> promise = Promise.apply();
    Thread keeper =
        new Thread(
            () -> {
              int[] box = {1};
              promise.success(box);
              if (!ok) {
                box[0] = 2;
              }
            });
    keeper.start();
    Future<Integer> first = promise.future().map(box -> box[0], context);
    assert Await.result(first, Duration.create(10, "seconds")) == 1;
    keeper.join();
  }
}
