package dev.jmmcheck.internal.standin.time;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The system clock of {@code java.time}, on the scenario's time. */
public final class StandInClock extends Clock {
  private final ZoneId zone;

  private StandInClock(ZoneId zone) {
    this.zone = zone;
  }

  public static Clock system(ZoneId zone) {
    return new StandInClock(zone);
  }

  public static Clock systemUTC() {
    return system(ZoneOffset.UTC);
  }

  public static Clock systemDefaultZone() {
    return system(ZoneId.systemDefault());
  }

  public static InstantSource system() {
    return systemUTC();
  }

  public static Clock tickMillis(ZoneId zone) {
    return tick(system(zone), Duration.ofMillis(1));
  }

  public static Clock tickSeconds(ZoneId zone) {
    return tick(system(zone), Duration.ofSeconds(1));
  }

  public static Clock tickMinutes(ZoneId zone) {
    return tick(system(zone), Duration.ofMinutes(1));
  }

  @Override
  public ZoneId getZone() {
    return zone;
  }

  @Override
  public Clock withZone(ZoneId other) {
    return system(other);
  }

  @Override
  public Instant instant() {
    Intrinsics.noteClock();
    return Instant.ofEpochMilli(SystemCalls.START_MILLIS).plusNanos(SystemCalls.nanoTime());
  }
}
