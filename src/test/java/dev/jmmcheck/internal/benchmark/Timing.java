package dev.jmmcheck.internal.benchmark;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a process has taken, in seconds, and what it says that it has done.
 *
 * @param processor the user and system time of all its threads and children
 * @param executions NaN if it does not say
 * @param blocked the runs that it has thrown away; NaN if it does not say
 */
record Timing(double wall, double processor, double executions, double blocked) {
  private static final Pattern EXECUTIONS =
      Pattern.compile("(?:\"executions\": ?|complete executions explored: |runs made: )(\\d+)");
  private static final Pattern BLOCKED =
      Pattern.compile("(?:\"blocked\": ?|blocked executions seen: )(\\d+)");

  /** The last line of the shell's {@code times}, which is that of its children. */
  private static final Pattern TIMES =
      Pattern.compile("(\\d+)m([\\d.,]+)s (\\d+)m([\\d.,]+)s\\s*\\z");

  static Timing of(double wall, String output) {
    Matcher times = TIMES.matcher(output);
    double processor = times.find() ? seconds(times, 1) + seconds(times, 3) : Double.NaN;
    // GenMC has no line for no blocked executions.
    double noneSaid = output.contains("complete executions explored") ? 0 : Double.NaN;
    return new Timing(
        wall, processor, count(EXECUTIONS, output, Double.NaN), count(BLOCKED, output, noneSaid));
  }

  static Timing medianOf(List<Timing> runs) {
    return new Timing(
        median(runs, Timing::wall),
        median(runs, Timing::processor),
        median(runs, Timing::executions),
        median(runs, Timing::blocked));
  }

  private static double median(List<Timing> runs, ToDoubleFunction<Timing> figure) {
    double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static double seconds(Matcher times, int group) {
    return 60 * Double.parseDouble(times.group(group))
        + Double.parseDouble(times.group(group + 1).replace(',', '.'));
  }

  private static double count(Pattern pattern, String output, double otherwise) {
    Matcher found = pattern.matcher(output);
    return found.find() ? Double.parseDouble(found.group(1)) : otherwise;
  }
}
