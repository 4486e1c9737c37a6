package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.sync.Monitors;
import java.util.Objects;

/**
 * Models what {@code Throwable.getStackTrace} reads, which the JVM fills in on demand. Its lock is
 * taken only once {@code setStackTrace} has met such a read, so other scenarios have no events for
 * it.
 */
public final class StackTraceReads {
  private final Linker linker;
  private final Memory memory;
  private final Addresses addresses;
  private final Monitors monitors;

  public StackTraceReads(Linker linker, Memory memory, Addresses addresses, Monitors monitors) {
    this.linker = linker;
    this.memory = memory;
    this.addresses = addresses;
    this.monitors = monitors;
  }

  Callee getOurStackTrace() {
    FieldRef declared =
        Objects.requireNonNull(linker.program.outline(Throwable.class)).findField("stackTrace");
    LinkedField field = linker.field(Objects.requireNonNull(declared));
    return (arguments, from) -> {
      Object thrown = JvmChecks.nonNull(arguments[0]);
      boolean locks = field.tracked;
      if (locks) {
        monitors.lock(thrown, from.site, 1);
      }
      memory.getReference(addresses.field(thrown, field), from.site);
      var frames = (StackTraceElement[]) JvmChecks.nonNull(from.callAsItIs(arguments));
      if (locks) {
        monitors.unlock(thrown, from.site, 1);
      }
      return SourceLines.withoutEngine(frames);
    };
  }
}
