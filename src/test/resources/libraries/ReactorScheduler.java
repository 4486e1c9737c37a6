import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** A Mono runs on a scheduler. The twin reads its effect without waiting for it. */
public class ReactorScheduler {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Scheduler scheduler =
        args[1].equals("elastic") ? Schedulers.boundedElastic() : Schedulers.parallel();
    int[] count = {0};
    Mono<Integer> work = Mono.fromCallable(() -> ++count[0]).subscribeOn(scheduler);
    if (ok) {
      work.block();
    } else {
      work.subscribe();
    }
    assert count[0] <= 1;
  }
}
