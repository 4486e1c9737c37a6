package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.trace.Outlook;
import dev.jmmcheck.internal.trace.Spelling;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The estimate of a search's size, in words. */
final class OutlookText {
  private static final double MINUTE = 60;
  private static final double HOUR = 60 * MINUTE;
  private static final double DAY = 24 * HOUR;
  private static final double YEAR = 365 * DAY;

  /** An estimate above this is only said to be so. */
  private static final double HUGE = 1e18;

  private OutlookText() {}

  static String of(Outlook outlook, long done) {
    var text =
        new StringBuilder(
            "The whole search has %s executions, and the rest would take %s."
                .formatted(
                    count(Math.max(outlook.executions(), (double) done)),
                    time(outlook.secondsLeft())));
    if (!outlook.locations().isEmpty()) {
      text.append("\nMost of the branching is on: ").append(shares(outlook.locations()));
      text.append("\nIt comes from the threads:   ").append(shares(outlook.threads()));
      text.append("\nTo shrink it, start fewer threads, or have them use ")
          .append(Spelling.printable(outlook.locations().get(0).name()))
          .append(" less often.");
    }
    if (outlook.symmetryMayHelp()) {
      text.append(
          "\nSome threads run the same task: --symmetry can leave out their mirror images.");
    }
    return text.append("\nWith --samples N, a check only looks for bugs.").toString();
  }

  /** With two digits that count. */
  static String count(double estimate) {
    if (estimate >= HUGE) {
      return "more than 10^18";
    }
    return String.format(
        Locale.ROOT,
        "about %,d",
        BigDecimal.valueOf(estimate).round(new MathContext(2)).longValue());
  }

  static String time(double seconds) {
    if (seconds >= 100 * YEAR) {
      return "more than 100 years";
    } else if (seconds >= 2 * YEAR) {
      return count(seconds / YEAR) + " years";
    } else if (seconds >= 2 * DAY) {
      return count(seconds / DAY) + " days";
    } else if (seconds >= 2 * HOUR) {
      return count(seconds / HOUR) + " hours";
    }
    return seconds >= 2 * MINUTE
        ? count(seconds / MINUTE) + " minutes"
        : count(Math.max(seconds, 1)) + " s";
  }

  private static String shares(List<Outlook.Share> shares) {
    return shares.stream()
        .map(
            share ->
                "%s (%d%%)"
                    .formatted(
                        Spelling.printable(share.name()),
                        Math.max(1, Math.round(100 * share.part()))))
        .collect(Collectors.joining(", "));
  }
}
