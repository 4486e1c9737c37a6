package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.UndoLog;
import gov.nasa.jpf.jvm.bytecode.AASTORE;
import gov.nasa.jpf.jvm.bytecode.ATHROW;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.NativeStackFrame;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The inputs on which an allowed method of JPF's model classes differs from the JDK's. */
final class ModelFaults {
  /** The arguments that JPF's formatter understands. It prints "??" for any other. */
  private static final Pattern FORMATTABLE =
      Pattern.compile(
          "java\\.lang\\.(String|Boolean|Character|Byte|Short|Integer|Long|Float|Double)");

  /** The names from which JPF does not derive the simple name: arrays and local classes. */
  private static final Pattern ARRAY_OR_LOCAL = Pattern.compile("^\\[|\\$[0-9$]");

  /** What the allowed peers throw where the JDK does. Any other type may not be the JDK's. */
  private static final Set<String> THROWN_RIGHTLY_BY_PEERS =
      Set.of(
          "java.lang.NullPointerException",
          "java.lang.NumberFormatException",
          "java.lang.CloneNotSupportedException");

  private final UndoLog undoLog;
  private final Map<Integer, Boolean> raisedByJpf = new HashMap<>();

  ModelFaults(UndoLog undoLog) {
    this.undoLog = undoLog;
  }

  /** Describes what is wrong with the call whose frame has just been pushed, if anything is. */
  @Nullable String of(ThreadInfo thread, MethodInfo method) {
    return switch (method.getClassName()) {
      case "java.lang.String", "gov.nasa.jpf.ConsoleOutputStream" -> ofFormatter(thread, method);
      case "java.lang.Throwable" -> ofThrowable(receiver(thread), method.getName());
      case "java.lang.Class" -> method.isStatic() ? null : ofClass(thread, method.getName());
      // The peer would not call a subclass's next().
      case "java.util.Random" ->
          receiver(thread).getClassInfo().equals(method.getClassInfo())
              ? null
              : "a subclass of java.util.Random";
      default -> null;
    };
  }

  /**
   * Notes a throwable that is being thrown, and describes what is wrong with it, if anything is.
   */
  @Nullable String ofThrow(ThreadInfo thread, ElementInfo thrown) {
    if (thread.getPC() instanceof ATHROW) {
      return null;
    }
    undoLog.put(raisedByJpf, thrown.getObjectRef(), true);
    String type = thrown.getClassInfo().getName();
    if (thread.getPC() instanceof AASTORE
        && type.equals("java.lang.ArrayStoreException")
        && thread.getElementInfo(thread.getTopFrame().peek()).isArray()) {
      return "an ArrayStoreException, which JPF also throws for a valid store of an array";
    }
    return thread.getTopFrame() instanceof NativeStackFrame peer
            && !THROWN_RIGHTLY_BY_PEERS.contains(type)
            && peer.getClassName().startsWith("java.")
            && Frames.libraryCall(thread) != null
        ? "a " + type + " from " + peer.getMethodInfo().getBaseName()
        : null;
  }

  private static @Nullable String ofFormatter(ThreadInfo thread, MethodInfo method) {
    if (!(thread.getTopFrame() instanceof NativeStackFrame frame)
        || !(method.getName().equals("format") || method.getName().equals("printf"))) {
      return null;
    }
    Object[] arguments = frame.getArguments();
    ElementInfo values = thread.getElementInfo((Integer) arguments[arguments.length - 1]);
    for (int value : values == null ? new int[0] : values.asReferenceArray()) {
      String type = value == MJIEnv.NULL ? null : thread.getClassInfo(value).getName();
      if (type != null && !FORMATTABLE.matcher(type).matches()) {
        return "a " + type + " as an argument of " + method.getName();
      }
    }
    return null;
  }

  private @Nullable String ofThrowable(ElementInfo throwable, String name) {
    boolean readsField = name.equals("toString") || name.equals("getLocalizedMessage");
    ClassInfo type = throwable.getClassInfo();
    if ((readsField || name.equals("getMessage"))
        && raisedByJpf.containsKey(throwable.getObjectRef())) {
      return "the message of a " + type.getName() + " that the virtual machine throws";
    }
    return readsField && (overrides(type, "getMessage") || overrides(type, "getLocalizedMessage"))
        ? "Throwable." + name + " of a " + type.getName() + ", which computes its message"
        : null;
  }

  private static boolean overrides(ClassInfo throwable, String getter) {
    MethodInfo method = throwable.getMethod(getter + "()Ljava/lang/String;", true);
    return !method.getClassName().equals("java.lang.Throwable");
  }

  private static @Nullable String ofClass(ThreadInfo thread, String name) {
    if (!name.equals("getSimpleName") && !name.equals("toString")) {
      return null;
    }
    ClassInfo type = thread.getMJIEnv().getReferredClassInfo(receiver(thread).getObjectRef());
    boolean isWrong =
        name.equals("toString")
            ? type.isPrimitive()
            : ARRAY_OR_LOCAL.matcher(type.getName()).find();
    return isWrong ? "Class." + name + " of " + type.getName() : null;
  }

  private static ElementInfo receiver(ThreadInfo thread) {
    StackFrame frame = thread.getTopFrame();
    // The first two of a peer's arguments are its environment and the receiver.
    return thread.getElementInfo(
        frame instanceof NativeStackFrame peer
            ? (Integer) peer.getArguments()[1]
            : frame.getThis());
  }
}
