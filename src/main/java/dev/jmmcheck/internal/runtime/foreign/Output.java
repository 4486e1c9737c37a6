package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.sync.Monitors;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Printing on the JVM's own streams, and {@code java.util.logging}. The arguments are turned into
 * text first, where their accesses are seen, so that no scenario code runs under the JDK's real
 * locks.
 *
 * <p>Printing takes the stream's monitor. That is left out, so that a print orders nothing and
 * costs no executions, until the scenario itself takes that monitor. The search then starts again
 * with it.
 */
@SuppressWarnings("ReferenceEquality") // Streams are compared by identity.
public final class Output {
  private final Linker linker;
  private final Termination termination;
  private final Heap heap;
  private final Memory memory;
  private final Monitors monitors;
  private final OpaqueCalls opaque;

  /** Is tracked once the monitor is modelled. A trace shows that by the reads of it. */
  private final LinkedField locked;

  public Output(
      Linker linker,
      Termination termination,
      Heap heap,
      Memory memory,
      Monitors monitors,
      OpaqueCalls opaque) {
    this.linker = linker;
    this.termination = termination;
    this.heap = heap;
    this.memory = memory;
    this.monitors = monitors;
    this.opaque = opaque;
    locked =
        linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, "java.io.PrintStream.locked");
  }

  /** Is called before rewritten code enters the monitor of a stream. */
  public void beforeLock(PrintStream stream, LinkedSite site) {
    if (isStandard(stream)) {
      if (!locked.tracked) {
        throw termination.restartEvenInReplay(locked::track);
      }
      showInTrace(stream, site);
    }
  }

  /** Whether it is a stream that the scenario has not made. */
  boolean isStandard(@Nullable Object object) {
    if (!(object instanceof PrintStream) || Program.hasDefined(object.getClass())) {
      return false;
    }
    Shadow shadow = heap.find(object, -1);
    return shadow == null || shadow.hash == 0;
  }

  boolean skipsMonitorOf(Object object) {
    return !locked.tracked && isStandard(object);
  }

  @Nullable Object print(@Nullable Object[] arguments, CallSite from, ForeignCalls calls)
      throws Throwable {
    var stream = (PrintStream) Objects.requireNonNull(arguments[0]);
    ForeignMethod method = from.named;
    // The JDK formats under the monitor, and turns a single object into text before it takes that.
    boolean formats = method.is(Opcodes.ACC_VARARGS);
    for (int i = 1; i < arguments.length && !formats; i++) {
      Object argument = arguments[i];
      if (argument != null && method.type().parameterType(i - 1).isArray()) {
        // Nothing depends on what is printed, so a stale element does no harm.
        var unused = opaque.readsCurrent(argument, from.site);
      } else if (!opaque.isValue(argument)) {
        arguments[i] = calls.textOf(argument, false, from.site);
      }
    }
    if (locked.tracked) {
      showInTrace(stream, from.site);
      monitors.lock(stream, linker.engineSite("lock"), 1);
    }
    try {
      return formats ? stream.append(format(arguments, from, calls)) : from.callAsItIs(arguments);
    } catch (Throwable thrown) {
      termination.caught(thrown);
      throw thrown;
    } finally {
      if (locked.tracked && termination.isRunning()) {
        monitors.unlock(stream, linker.engineSite("unlock"), 1);
      }
    }
  }

  @Nullable Object log(@Nullable Object[] arguments, CallSite from, ForeignCalls calls)
      throws Throwable {
    Class<?>[] parameters = from.named.type().parameterArray();
    int first = arguments.length - parameters.length;
    boolean changed = false;
    for (int i = 0; i < parameters.length; i++) {
      Object argument = arguments[first + i];
      if (opaque.isValue(argument) || !Logging.formatsParameters(arguments)) {
        continue;
      }
      if (parameters[i] == Object.class) {
        arguments[first + i] = calls.textOf(argument, false, from.site);
        changed = true;
      } else if (argument instanceof Object[] array && opaque.readsCurrent(array, from.site)) {
        @Nullable Object[] texts = Arrays.copyOf(array, array.length, Object[].class);
        for (int j = 0; j < texts.length; j++) {
          texts[j] = opaque.isValue(texts[j]) ? texts[j] : calls.textOf(texts[j], false, from.site);
        }
        arguments[first + i] = texts;
        changed = true;
      }
    }
    return changed ? from.callAsItIs(arguments) : from.leaveToJvm(arguments);
  }

  private static String format(@Nullable Object[] arguments, CallSite from, ForeignCalls calls)
      throws Throwable {
    String descriptor = from.named.type().changeReturnType(String.class).descriptorString();
    var format = new ForeignCall("java/lang/String", "format", descriptor, ForeignCall.Kind.STATIC);
    return String.valueOf(
        calls
            .link(String.class, format, from.site)
            .invoke(Arrays.copyOfRange(arguments, 1, arguments.length)));
  }

  private void showInTrace(PrintStream stream, LinkedSite site) {
    memory.touch(heap.shadowOfOlder(stream, -1).hiddenState(locked), site, false);
  }

  /** Is apart so that only a scenario that logs needs the module {@code java.logging}. */
  private static final class Logging {
    private Logging() {}

    /** Not if the level is off, or if a handler of the scenario's own is to see the objects. */
    static boolean formatsParameters(@Nullable Object[] arguments) {
      if (arguments.length < 2 || !(arguments[0] instanceof java.util.logging.Logger logger)) {
        return true;
      }
      return logger.isLoggable(
              arguments[1] instanceof java.util.logging.Level level
                  ? level
                  : java.util.logging.Level.FINER)
          && Arrays.stream(logger.getHandlers())
              .noneMatch(handler -> Program.hasDefined(handler.getClass()));
    }
  }
}
