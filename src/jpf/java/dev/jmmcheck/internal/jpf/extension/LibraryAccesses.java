package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.jpf.host.Origin;
import dev.jmmcheck.internal.jpf.host.Slot;
import gov.nasa.jpf.jvm.bytecode.EXECUTENATIVE;
import gov.nasa.jpf.jvm.bytecode.JVMArrayElementInstruction;
import gov.nasa.jpf.jvm.bytecode.NATIVERETURN;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.FieldInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.NativeStackFrame;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.StaticElementInfo;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.Types;
import gov.nasa.jpf.vm.bytecode.FieldInstruction;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reports what the JDK and test libraries read and write, so that unordered sharing is refused. */
final class LibraryAccesses {
  /** The fields in which the JDK's maps cache their stateless views. A race on one is benign. */
  private static final Pattern VIEW_CACHE =
      Pattern.compile(
          "java\\.util\\.[\\w$]+\\.(keySet|entrySet|values|navigableKeySet|descendingMap)");

  private final Session session;
  private final IdentityHashMap<FieldInfo, Boolean> viewCaches = new IdentityHashMap<>();

  /** The arrays read from a String's final field, which are safe however it was published. */
  private final Map<Integer, Boolean> stringContents = new HashMap<>();

  LibraryAccesses(Session session) {
    this.session = session;
  }

  void before(ThreadInfo thread, Instruction instruction) {
    if (instruction instanceof FieldInstruction access) {
      beforeField(thread, access);
    } else if (instruction instanceof JVMArrayElementInstruction access) {
      ElementInfo array = Operands.array(thread, access);
      if (array != null) {
        note(thread, array, access.peekIndex(thread), 1, !access.isRead());
      }
    } else if (instruction instanceof EXECUTENATIVE) {
      beforeNative(thread, (NativeStackFrame) thread.getTopFrame());
    } else if (instruction instanceof NATIVERETURN) {
      afterNative(thread, (NativeStackFrame) thread.getTopFrame());
    }
  }

  private void beforeField(ThreadInfo thread, FieldInstruction instruction) {
    FieldInfo field = instruction.getFieldInfo();
    if (field == null) {
      return;
    }
    if (field.isFinal()) {
      noteStringContents(thread, instruction, field);
    } else if (field.isStatic() && field.getClassInfo().initializeClass(thread)) {
      thread.skipInstruction(thread.getPC());
    } else if (!viewCaches.computeIfAbsent(
        field, key -> VIEW_CACHE.matcher(key.getFullName()).matches())) {
      ElementInfo owner = Operands.owner(thread, instruction);
      if (owner != null) {
        note(thread, owner, field.getStorageOffset(), 1, !instruction.isRead());
      }
    }
  }

  private void noteStringContents(
      ThreadInfo thread, FieldInstruction instruction, FieldInfo field) {
    if (instruction.isRead()
        && field.getName().equals("value")
        && field.getClassInfo().isStringClassInfo()) {
      ElementInfo string = Operands.owner(thread, instruction);
      if (string != null && !stringContents.containsKey(string.getReferenceField(field))) {
        session.execution().undoLog().put(stringContents, string.getReferenceField(field), true);
      }
    }
  }

  /**
   * Of the peers on the allow-list, arraycopy and String.getChars write to an array, clone reads
   * its receiver, and those of Random write theirs. All others at most read the arrays that they
   * are given.
   */
  private void beforeNative(ThreadInfo thread, NativeStackFrame frame) {
    MethodInfo method = frame.getMethodInfo();
    // The first two of a peer's arguments are its environment and the receiver.
    Object[] arguments = frame.getArguments();
    boolean isRandom = method.getClassName().equals("java.util.Random");
    if (method.getName().equals("arraycopy")) {
      int length = (Integer) arguments[6];
      noteRange(thread, (Integer) arguments[2], (Integer) arguments[3], length, false);
      noteRange(thread, (Integer) arguments[4], (Integer) arguments[5], length, true);
    } else if (isRandom || method.getName().equals("clone")) {
      ElementInfo receiver = thread.getElementInfo((Integer) arguments[1]);
      note(thread, receiver, 0, sizeOf(receiver), isRandom);
    } else {
      boolean writes = method.getName().equals("getChars");
      byte[] types = method.getArgumentTypes();
      for (int i = 0; i < types.length; i++) {
        if (types[i] == Types.T_ARRAY || types[i] == Types.T_REFERENCE) {
          noteRange(thread, (Integer) arguments[i + 2], 0, Integer.MAX_VALUE, writes);
        }
      }
    }
  }

  /**
   * A peer has written the array or the clone that it returns, which can be published too early.
   */
  private void afterNative(ThreadInfo thread, NativeStackFrame frame) {
    if (frame.getReturnValue() instanceof Integer reference
        && frame.getMethodInfo().isReferenceReturnType()) {
      ElementInfo result = thread.getElementInfo(reference);
      if (result != null && (result.isArray() || frame.getMethodName().equals("clone"))) {
        note(thread, result, 0, sizeOf(result), true);
      }
    }
  }

  private void noteRange(ThreadInfo thread, int reference, int first, int length, boolean writes) {
    ElementInfo array = thread.getElementInfo(reference);
    if (array != null && array.isArray() && first >= 0) {
      note(thread, array, first, Math.min(length, array.arrayLength() - first), writes);
    }
  }

  private static int sizeOf(ElementInfo object) {
    return object.isArray() ? object.arrayLength() : object.getClassInfo().getInstanceDataSize();
  }

  private void note(ThreadInfo thread, ElementInfo object, int first, int length, boolean writes) {
    ClassInfo type = object.getClassInfo();
    int owner = object instanceof StaticElementInfo ? Slots.staticsOf(type) : object.getObjectRef();
    if ((writes ? isDigitBuffer(thread, object) : stringContents.containsKey(owner))
        || Frames.libraryCall(thread) == null) {
      return;
    }
    MethodInfo initialiser = Initialisers.innermost(thread);
    if (initialiser != null
        && (session.execution().isInSetup()
            || Frames.originOf(initialiser) != Origin.SCENARIO
            || session.initialisers().owns(initialiser, owner))) {
      return;
    }
    int number = session.choices().numberOf(thread);
    Supplier<String> what = () -> describe(type, thread);
    for (int index = first; index < first + length; index++) {
      var slot = new Slot(owner, index, "", 0);
      if (initialiser == null) {
        session.execution().noteLibraryAccess(number, slot, writes, what);
      } else {
        session.execution().noteInitialiserAccess(slot, writes, what);
      }
    }
  }

  /** To print a zero, FloatingDecimal writes to a static buffer, but always the same digits. */
  private static boolean isDigitBuffer(ThreadInfo thread, ElementInfo object) {
    if (object.isArray() && Slots.elementType(object) == ValueType.CHAR) {
      for (StackFrame frame : thread) {
        if (frame.getMethodInfo().getFullName().startsWith("jdk.internal.math.FloatingDecimal")) {
          return true;
        }
      }
    }
    return false;
  }

  private static String describe(ClassInfo type, ThreadInfo thread) {
    if (!type.isArray()) {
      return "a " + type.getName();
    }
    String library = Frames.calledLibrary(thread);
    return library.isEmpty() || library.startsWith("[")
        ? "an array"
        : "an array, used by " + library + ",";
  }
}
