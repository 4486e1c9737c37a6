import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Sinks;

/** A safe sink lets one emitter in at a time. The twin takes an unsafe one. */
public class ReactorSink {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Sinks.Many<Integer> sink =
        (ok ? Sinks.many() : Sinks.unsafe().many()).multicast().directBestEffort();
    List<Integer> seen = new ArrayList<>();
    sink.asFlux().map(value -> value + 1).subscribe(seen::add);
    Runnable task =
        () -> {
          while (sink.tryEmitNext(1).isFailure()) {
            Thread.onSpinWait();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert seen.equals(List.of(2, 2));
  }
}
