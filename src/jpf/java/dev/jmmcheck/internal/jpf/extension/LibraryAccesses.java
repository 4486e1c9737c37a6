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
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.Types;
import gov.nasa.jpf.vm.bytecode.FieldInstruction;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reports what the JDK and test libraries read and write, so that unordered sharing is refused. */
final class LibraryAccesses {
  /** Code whose state is immutable, a benign cache, or out of a scenario's reach. */
  private static final Pattern TRUSTED =
      Pattern.compile(
          "java\\.lang\\.(String(Latin1|UTF16|Coding|ConcatHelper)?|Class\\w*|Thread\\w*|System)(\\$.*)?"
              + "|java\\.util\\.concurrent\\..*|java\\.io\\.(PrintStream|Buffered.*|OutputStreamWriter)"
              + "|gov\\.nasa\\.jpf\\..*");

  /** Fields in which a map keeps the views that it makes on first use. */
  private static final Set<String> VIEWS =
      Set.of("keySet", "entrySet", "values", "navigableKeySet", "descendingMap");

  /** Native methods that look at no element of the array that they are given. */
  private static final Set<String> BLIND = Set.of("identityHashCode", "getLength");

  /** Native methods that write to the array that they are given. */
  private static final Pattern FILLERS = Pattern.compile("getChars|getBytes|nextBytes|set\\w*");

  /** Native methods that return an object which they have filled. */
  private static final Set<String> COPIERS = Set.of("clone", "toCharArray", "getBytes", "split");

  /** Native methods that get at some field of the object that they are given. */
  private static final Pattern REFLECTIVE =
      Pattern.compile("java\\.lang\\.reflect\\.Field\\.[gs]et\\w*\\(Ljava/lang/Object;");

  private final Session session;
  private final IdentityHashMap<MethodInfo, Boolean> trusted = new IdentityHashMap<>();

  LibraryAccesses(Session session) {
    this.session = session;
  }

  void before(ThreadInfo thread, Instruction instruction) {
    if (instruction instanceof FieldInstruction access) {
      beforeField(thread, access);
    } else if (instruction instanceof JVMArrayElementInstruction access) {
      ElementInfo array = Operands.array(thread, access);
      if (array != null && (!isTrusted(access.getMethodInfo()) || array.isCharArray())) {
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
    if (field == null
        || field.isFinal()
        || field.isStatic()
        || VIEWS.contains(field.getName())
        || isTrusted(instruction.getMethodInfo())) {
      return;
    }
    ElementInfo owner = Operands.owner(thread, instruction);
    if (owner != null) {
      note(thread, owner, field.getStorageOffset(), 1, !instruction.isRead());
    }
  }

  /** The first two of a peer's arguments are its environment and the receiver. */
  private void beforeNative(ThreadInfo thread, NativeStackFrame frame) {
    MethodInfo method = frame.getMethodInfo();
    Object[] arguments = frame.getArguments();
    if (method.getName().equals("arraycopy")) {
      int length = (Integer) arguments[6];
      noteRange(thread, (Integer) arguments[2], (Integer) arguments[3], length, false);
      noteRange(thread, (Integer) arguments[4], (Integer) arguments[5], length, true);
    } else if (method.getName().equals("clone")
        || method.getClassName().equals("java.util.Random")) {
      ElementInfo receiver = thread.getElementInfo((Integer) arguments[1]);
      note(thread, receiver, 0, sizeOf(receiver), !method.getName().equals("clone"));
    } else if (REFLECTIVE.matcher(method.getFullName()).lookingAt()) {
      ElementInfo owner = thread.getElementInfo((Integer) arguments[2]);
      if (owner != null) {
        note(thread, owner, 0, sizeOf(owner), method.getName().startsWith("set"));
      }
    } else if (!BLIND.contains(method.getName())) {
      byte[] types = method.getArgumentTypes();
      for (int i = 0; i < types.length; i++) {
        if (types[i] == Types.T_ARRAY || types[i] == Types.T_REFERENCE) {
          boolean writes = FILLERS.matcher(method.getName()).matches();
          noteRange(thread, (Integer) arguments[i + 2], 0, Integer.MAX_VALUE, writes);
        }
      }
    }
  }

  /** A copy is written by the thread that makes it, and can be published too early. */
  private void afterNative(ThreadInfo thread, NativeStackFrame frame) {
    if (COPIERS.contains(frame.getMethodName())
        && frame.getReturnValue() instanceof Integer result
        && frame.getMethodInfo().isReferenceReturnType()) {
      ElementInfo copy = thread.getElementInfo(result);
      if (copy != null) {
        note(thread, copy, 0, sizeOf(copy), true);
      }
    }
  }

  private void noteRange(ThreadInfo thread, int reference, int first, int length, boolean writes) {
    ElementInfo array = thread.getElementInfo(reference);
    if (array != null && array.isArray() && first >= 0 && !holdsText(thread, array)) {
      note(thread, array, first, Math.min(length, array.arrayLength() - first), writes);
    }
  }

  /** The bytes of a string are safe to read however the string was published. */
  private boolean holdsText(ThreadInfo thread, ElementInfo array) {
    MethodInfo caller = thread.getTopFrame().getPrevious().getMethodInfo();
    return Slots.elementType(array) == ValueType.BYTE && isTrusted(caller);
  }

  private static int sizeOf(ElementInfo object) {
    return object.isArray() ? object.arrayLength() : object.getClassInfo().getInstanceDataSize();
  }

  private void note(ThreadInfo thread, ElementInfo object, int first, int length, boolean writes) {
    MethodInfo initialiser = Initialisers.innermost(thread);
    int number = session.choices().numberOf(thread);
    int owner = object.getObjectRef();
    if (initialiser != null
        && (session.execution().isInSetup()
            || Frames.originOf(initialiser) != Origin.SCENARIO
            || session.initialisers().made(number, owner))) {
      return;
    }
    if (object.isArray() && Frames.calledLibrary(thread).equals("java.lang.Thread")) {
      return; // A thread group's list of threads.
    }
    ClassInfo type = object.getClassInfo();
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

  private static String describe(ClassInfo type, ThreadInfo thread) {
    if (!type.isArray()) {
      return "a " + type.getName();
    }
    String library = Frames.calledLibrary(thread);
    return library.isEmpty() || library.startsWith("[")
        ? "an array"
        : "an array, used by " + library + ",";
  }

  private boolean isTrusted(MethodInfo method) {
    return trusted.computeIfAbsent(method, key -> TRUSTED.matcher(key.getClassName()).matches());
  }
}
