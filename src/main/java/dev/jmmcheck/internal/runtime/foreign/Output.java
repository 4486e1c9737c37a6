package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.sync.Monitors;
import dev.jmmcheck.internal.runtime.threads.RunState;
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
 * costs no executions, until the scenario itself takes that monitor, or another inside it. The
 * search then starts again with it.
 */
@SuppressWarnings("ReferenceEquality") // Streams are compared by identity.
public final class Output {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final Memory memory;
  private final Monitors monitors;
  private final OpaqueCalls opaque;

  /** Is tracked once the monitor is modelled. A trace shows that by the reads of it. */
  private final LinkedField locked;

  private boolean initializerHasPrinted;
  private boolean hasFormattedObjects;

  public Output(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      Memory memory,
      Monitors monitors,
      OpaqueCalls opaque) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.memory = memory;
    this.monitors = monitors;
    this.opaque = opaque;
    locked =
        linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, "java.io.PrintStream.locked");
  }

  public void reset() {
    initializerHasPrinted = false;
    hasFormattedObjects = false;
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
    if (!locked.tracked && !phase.isAlone()) {
      requireNoWaitForInitializer(formats ? arguments[arguments.length - 1] : null);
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
    if (!Logging.publishes(arguments)
        || !Logging.reachesHandler(arguments.length > 0 ? arguments[0] : null, false)) {
      return from.leaveToJvm(arguments);
    }
    Class<?>[] parameters = from.named.type().parameterArray();
    int first = arguments.length - parameters.length;
    @Nullable Object[] texts = arguments.clone();
    boolean changed = false;
    for (int i = first; i < texts.length; i++) {
      Object argument = arguments[i];
      @Nullable Object[] held =
          argument instanceof Object[] array ? array : Logging.parametersOf(argument);
      if (parameters[i - first] == Object.class && !opaque.isValue(argument)) {
        texts[i] = calls.textOf(argument, false, from.site);
        changed = true;
      } else if (held != null) {
        var unused = opaque.readsCurrent(held, from.site);
        @Nullable Object[] copy = Arrays.copyOf(held, held.length, Object[].class);
        for (int j = 0; j < copy.length; j++) {
          copy[j] = opaque.isValue(copy[j]) ? copy[j] : calls.textOf(copy[j], false, from.site);
        }
        texts[i] = held == argument ? copy : argument;
        changed = true;
      }
    }
    // A handler of the scenario's own must see the objects themselves.
    return changed && !Logging.reachesHandler(arguments[0], true)
        ? from.callAsItIs(texts)
        : from.leaveToJvm(arguments);
  }

  /** Refuses a handler that a logger would call out of sight. */
  void requireVisibleHandler(@Nullable Object handler, LinkedSite site) {
    if (handler != null
        && !Logging.isVisibleHandler(linker.traits(handler.getClass()), isStandard(System.err))) {
      throw termination.refuse(
          site,
          "logging to a "
              + Names.typeName(handler.getClass())
              + " cannot be checked: the logger would write to it out of sight; extend java.util.logging.Handler itself");
    }
  }

  private String format(@Nullable Object[] arguments, CallSite from, ForeignCalls calls)
      throws Throwable {
    String descriptor = from.named.type().changeReturnType(String.class).descriptorString();
    var format = new ForeignCall("java/lang/String", "format", descriptor, ForeignCall.Kind.STATIC);
    int unlockTick = run.current().unlockTick;
    Object text =
        calls
            .link(String.class, format, from.site)
            .invoke(Arrays.copyOfRange(arguments, 1, arguments.length));
    if (run.current().unlockTick != unlockTick && !locked.tracked) {
      // An argument has taken a monitor inside the stream's, which can deadlock.
      throw termination.restartEvenInReplay(locked::track);
    }
    return String.valueOf(text);
  }

  /**
   * An object that is formatted under the monitor may wait for a class whose initialiser prints.
   */
  private void requireNoWaitForInitializer(@Nullable Object formatted) {
    hasFormattedObjects |=
        formatted instanceof Object[] objects && !Arrays.stream(objects).allMatch(opaque::isValue);
    initializerHasPrinted |=
        SourceLines.ofUser(new Throwable().getStackTrace()).stream()
            .anyMatch(line -> line.methodName().equals("<clinit>"));
    ClassState early = phase.earlyInitializer();
    if (early != null) {
      early.noteAssumption();
    }
    if (hasFormattedObjects && initializerHasPrinted && run.script().isSearch()) {
      throw termination.restart(locked::track);
    }
  }

  private void showInTrace(PrintStream stream, LinkedSite site) {
    memory.touch(heap.shadowOfOlder(stream, -1).hiddenState(locked), site, false);
  }
}
