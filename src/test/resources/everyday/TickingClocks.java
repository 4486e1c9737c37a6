import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;

/** Coarse clocks follow the scenario's time. The twin expects more of it to pass. */
public class TickingClocks {
  public static void main(String[] args) throws InterruptedException {
    Clock seconds = Clock.tickSeconds(ZoneOffset.UTC);
    Instant start = seconds.instant();
    Thread.sleep(2_500);
    assert Duration.between(start, seconds.instant()).toMillis() == Long.parseLong(args[0]);
    assert !Clock.tickMinutes(ZoneOffset.UTC).instant().isAfter(start);
    assert !Clock.tickMillis(ZoneOffset.UTC).instant().isAfter(InstantSource.system().instant());
  }
}
