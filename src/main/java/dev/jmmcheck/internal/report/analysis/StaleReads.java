package dev.jmmcheck.internal.report.analysis;

import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The reads for which a write that is later in coherence order comes earlier in the trace. */
public final class StaleReads {
  private final NavigableMap<Integer, Integer> missedByRead = new TreeMap<>();

  public StaleReads(Trace trace) {
    Map<TraceLocation, Integer> newestWrites = new HashMap<>();
    for (int id = 0; id < trace.events().size(); id++) {
      TraceEvent event = trace.events().get(id);
      TraceLocation location = event.location();
      if (location == null || Accesses.isLibraryCall(event)) {
        continue;
      }
      Integer newest = newestWrites.get(location);
      if (event.kind() != TraceEvent.Kind.READ) {
        if (place(trace, id) > place(trace, newest)) {
          newestWrites.put(location, id);
        }
      } else if (newest != null && place(trace, newest) > place(trace, event.readsFrom())) {
        missedByRead.put(id, newest);
      }
    }
  }

  /** The newest write that the event missed, or null if it is not a stale read. */
  public @Nullable Integer missedBy(int id) {
    return missedByRead.get(id);
  }

  public int count() {
    return missedByRead.size();
  }

  /** The stale reads nearest to the failure, in order, each with the write that it missed. */
  public List<StaleRead> last(int limit) {
    List<StaleRead> all = new ArrayList<>();
    missedByRead.forEach((read, missed) -> all.add(new StaleRead(read, missed)));
    return all.subList(Math.max(0, all.size() - limit), all.size());
  }

  /** A write's place in coherence order, where the initial value has place 0. */
  public static int place(Trace trace, @Nullable Integer write) {
    Integer place = write == null ? null : trace.events().get(write).coherence();
    return place == null ? 0 : place;
  }

  /** The ids of a stale read and of the newest write that it missed. */
  public record StaleRead(int read, int missed) {}
}
