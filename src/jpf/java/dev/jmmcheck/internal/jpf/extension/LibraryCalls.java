package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.desugar.Desugaring;
import dev.jmmcheck.internal.jpf.host.AllowList;
import dev.jmmcheck.internal.jpf.host.AllowList.Permission;
import dev.jmmcheck.internal.jpf.host.Origin;
import dev.jmmcheck.internal.trace.Assumption;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds every JDK method that runs on the scenario's behalf to the {@link AllowList}, whether the
 * scenario, a test library or the JDK calls it. The method is the one that dispatch has selected.
 */
final class LibraryCalls {
  private final Session session;
  private final ModelFaults modelFaults;
  private final IdentityHashMap<MethodInfo, Permission> permissions = new IdentityHashMap<>();

  LibraryCalls(Session session, ModelFaults modelFaults) {
    this.session = session;
    this.modelFaults = modelFaults;
  }

  /** Is called once the frame of a JDK method has been pushed. */
  void enter(ThreadInfo thread, MethodInfo method) {
    Permission permission = permissions.computeIfAbsent(method, LibraryCalls::permissionOf);
    String fault = modelFaults.of(thread, method);
    if (fault == null && permission == Permission.CALLABLE) {
      return;
    }
    Frames.LibraryCall call = Frames.libraryCall(thread);
    if (call == null) {
      return;
    }
    boolean isDirect = call.entry().equals(method) && isCalledByProgram(thread.getTopFrame());
    if (permission == Permission.NONE || (permission == Permission.INTERNAL && isDirect)) {
      refuse(thread, call, nameOf(method));
    } else if (fault != null) {
      session.refuseUnlessViolated(thread, fault);
    } else if (permission == Permission.HASH_DEPENDENT && !detectsCycles(call, method)) {
      session.execution().assume(Assumption.IDENTITY_HASH, () -> Frames.line(thread));
    }
  }

  /** A monitor is no event, so a deadlock on it would go unseen. */
  void enterMonitor(ThreadInfo thread) {
    Frames.LibraryCall call = Frames.libraryCall(thread);
    if (call != null) {
      refuse(thread, call, "synchronized code in " + nameOf(thread.getTopFrameMethodInfo()));
    }
  }

  /** A test library builds the message of a failed assertion with much unlisted code. */
  private void refuse(ThreadInfo thread, Frames.LibraryCall call, String construct) {
    String entry = nameOf(call.entry());
    String text = construct.endsWith(entry) ? construct : construct + ", reached through " + entry;
    if (call.throughTestLibrary()) {
      session.refuseUnlessViolated(thread, text);
    } else {
      session.refuse(thread, text);
    }
  }

  /**
   * Arrays.deepToString keeps the arrays that it has seen in a HashSet, which it never iterates.
   */
  private static boolean detectsCycles(Frames.LibraryCall call, MethodInfo method) {
    return method.getName().equals("hashCode")
        && nameOf(call.entry()).equals("java.util.Arrays.deepToString");
  }

  private static boolean isCalledByProgram(StackFrame frame) {
    Origin caller = Frames.originOf(frame.getPrevious().getMethodInfo());
    return caller == Origin.SCENARIO || caller == Origin.DRIVER;
  }

  private static Permission permissionOf(MethodInfo method) {
    boolean isOrdinary = !method.isMJI() && !method.isNative() && !method.isSynchronized();
    if (isOrdinary
        && (isThrowableSubclass(method.getClassInfo())
            || method.getClassName().contains(Desugaring.HELPER))) {
      return Permission.CALLABLE;
    }
    return AllowList.of(method.getClassName(), method.getName(), method.getSignature(), isOrdinary);
  }

  /** The JDK's exceptions need no entries: they only pass their fields to Throwable's model. */
  static boolean isThrowableSubclass(@Nullable ClassInfo type) {
    ClassInfo parent = type == null ? null : type.getSuperClass();
    return parent != null && parent.getSuperClass(Throwable.class.getName()) != null;
  }

  private static String nameOf(MethodInfo method) {
    return method.isCtor() ? "new " + method.getClassName() : method.getBaseName();
  }
}
