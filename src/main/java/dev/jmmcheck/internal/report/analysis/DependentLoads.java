package dev.jmmcheck.internal.report.analysis;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds a read that can miss a write only by passing the load of its own reference, as after a
 * fenced constructor. A trace has no dependencies, so it goes by the names of objects and places.
 */
public final class DependentLoads {
  private static final Pattern OBJECT = Pattern.compile("[^\"]+#\\d+");

  private DependentLoads() {}

  /** The load of the reference through which a read goes, if the write is released before it. */
  public static Optional<Integer> referenceLoad(Trace trace, int write, int read) {
    TraceEvent writing = trace.events().get(write);
    TraceEvent reading = trace.events().get(read);
    TraceLocation target = reading.location();
    if (trace.semantics().model() != MemoryModel.JMM
        || target == null
        || writing.kind() == Kind.READ
        || reading.kind() != Kind.READ) {
      return Optional.empty();
    }
    for (int id = 0; id < read; id++) {
      TraceEvent event = trace.events().get(id);
      boolean isReaders = event.thread() == reading.thread();
      if ((event.setup() || isReaders)
          && target.equals(event.location())
          && event.kind() != Kind.READ) {
        // The reader may well have known the object before.
        break;
      }
      if (isReaders && !event.setup() && event.kind() != Kind.WRITE && leadsTo(event, target)) {
        return isReleasedTo(trace, write, id) ? Optional.of(id) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  private static boolean isReleasedTo(Trace trace, int write, int load) {
    Integer source = trace.events().get(load).readsFrom();
    return source != null
        && source > write
        && trace.events().get(source).thread() == trace.events().get(write).thread()
        && WeakLink.releases(trace, write, source);
  }

  /**
   * An array or a cell is named after the place that holds it, and another object by its number.
   */
  private static boolean leadsTo(TraceEvent load, TraceLocation target) {
    String value = Objects.requireNonNullElse(load.value(), "");
    TraceLocation holder = load.location();
    return holder != null
        && !holder.equals(target)
        && OBJECT.matcher(value).matches()
        && (isWithin(target, value)
            || isWithin(target, holder.name())
            || isLocalArrayOfType(target, value));
  }

  /** An array that no field holds is named after a local variable, so only its type can tell. */
  private static boolean isLocalArrayOfType(TraceLocation element, String array) {
    String type = element.field().replaceFirst(".*[.$]", "");
    return type.endsWith("[]") && array.startsWith(type + "#") && !element.name().contains(".");
  }

  private static boolean isWithin(TraceLocation location, String object) {
    String name = location.name();
    return name.equals(object) || name.startsWith(object + ".") || name.startsWith(object + "[");
  }
}
