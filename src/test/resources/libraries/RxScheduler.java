import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.schedulers.Schedulers;

/** A Single runs on a scheduler. The twin reads its effect without waiting for it. */
public class RxScheduler {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    int[] count = {0};
    Single<Integer> work = Single.fromCallable(() -> ++count[0]).subscribeOn(Schedulers.single());
    if (ok) {
      work.blockingGet();
    } else {
      work.subscribe();
    }
    assert count[0] <= 1;
  }
}
