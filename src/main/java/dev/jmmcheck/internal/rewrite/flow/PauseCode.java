package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.LDIV;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.LREM;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Tells the instructions that only compute a number or let time pass. */
public final class PauseCode {
  /** What a call does. */
  enum Call {
    COMPUTES,
    DRAWS,
    SPINS,
    PARKS,
    SLEEPS,
    OTHER
  }

  private static final Set<String> ARITHMETIC =
      Set.of("min", "max", "abs", "pow", "round", "ceil", "floor", "sqrt");
  private static final Set<String> DRAWS =
      Set.of("nextInt", "nextLong", "nextDouble", "nextFloat", "nextBoolean");
  private static final Set<String> CONVERSIONS = Set.of("toNanos", "toMicros", "toMillis");

  /** The hooks that have been put around draws, parks and comparisons. */
  private static final Set<String> MARKS =
      Set.of(
          "beginDelay",
          "endDelay",
          "enterGuard",
          "leaveGuard",
          "waitNanosUnguarded",
          "compareTimes");

  private final ClassPath classPath;
  private final String owner;
  private final Map<String, Optional<DelayUses>> helpers = new HashMap<>();

  /** For the code of one class. */
  public PauseCode(ClassPath classPath, String owner) {
    this.classPath = classPath;
    this.owner = owner;
  }

  /** Whether it can do nothing else, and throws only as a sleep or a draw does. */
  boolean includes(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      DelayUses helper = helper(call);
      return helper == null
          ? kindOf(call) != Call.OTHER
          : helper.onlyPauses() && isInitialized(call.owner);
    } else if (instruction instanceof FieldInsnNode field) {
      return isConstant(field);
    } else if (instruction instanceof LdcInsnNode load) {
      return load.cst instanceof Number;
    } else if (opcode == IDIV || opcode == LDIV || opcode == IREM || opcode == LREM) {
      Number divisor = Constants.pushedBy(instruction.getPrevious());
      return divisor != null && divisor.longValue() > 0;
    }
    return opcode <= ALOAD
        || (opcode >= ISTORE && opcode <= ASTORE)
        || (opcode >= POP && opcode <= GOTO)
        || opcode == TABLESWITCH
        || opcode == LOOKUPSWITCH;
  }

  Call kindOf(MethodInsnNode call) {
    if (call.owner.equals(Names.ASSUMPTION_HOOKS)) {
      return when(MARKS.contains(call.name), Call.COMPUTES);
    }
    // A subclass of Thread names itself in a call of sleep.
    boolean ofThread = Set.of("sleep", "yield", "onSpinWait").contains(call.name);
    ClassInfo declaring = ofThread ? declaring(call) : null;
    return switch (Names.original(declaring == null ? call.owner : declaring.name)) {
      case "java.lang.Math", "java.lang.StrictMath" ->
          call.name.equals("random")
              ? Call.DRAWS
              : when(ARITHMETIC.contains(call.name), Call.COMPUTES);
      case "java.lang.Thread" ->
          call.name.equals("sleep") ? Call.SLEEPS : when(ofThread, Call.SPINS);
      case "java.util.concurrent.locks.LockSupport" ->
          when(call.name.equals("parkNanos"), Call.PARKS);
      case "java.util.concurrent.TimeUnit" ->
          call.name.equals("sleep")
              ? Call.SLEEPS
              : when(CONVERSIONS.contains(call.name), Call.COMPUTES);
      case "java.util.Random", "java.util.concurrent.ThreadLocalRandom" ->
          call.name.equals("current") ? Call.COMPUTES : when(DRAWS.contains(call.name), Call.DRAWS);
      default -> Call.OTHER;
    };
  }

  /** What a call of the user's method does with its arguments, if they are only delays. */
  @Nullable DelayUses helper(MethodInsnNode call) {
    if (Names.origin(call.owner) != Origin.USER
        || !isPrimitive(Type.getReturnType(call.desc))
        || !Arrays.stream(Type.getArgumentTypes(call.desc)).allMatch(PauseCode::isPrimitive)) {
      return null;
    }
    String key = call.owner + "." + call.name + call.desc;
    // A recursive call finds the empty entry.
    if (helpers.putIfAbsent(key, Optional.empty()) == null) {
      helpers.put(key, Optional.ofNullable(analyse(call)));
    }
    return helpers.getOrDefault(key, Optional.empty()).orElse(null);
  }

  private @Nullable DelayUses analyse(MethodInsnNode call) {
    ClassInfo type = declaring(call);
    Integer access = type == null ? null : type.methods.get(call.name + call.desc);
    if (type == null
        || access == null
        || Names.origin(type.name) != Origin.USER
        || call.name.equals("<init>")
        || (access & (ACC_ABSTRACT | ACC_NATIVE | ACC_SYNCHRONIZED)) != 0
        || ((access & (ACC_STATIC | ACC_PRIVATE | ACC_FINAL)) | (type.access & ACC_FINAL)) == 0) {
      return null;
    }
    for (MethodNode method : classPath.parse(type.name, ClassReader.SKIP_FRAMES).methods) {
      if (method.name.equals(call.name) && method.desc.equals(call.desc)) {
        return new Delays(this, type.name, method, new Flow(type.name, method)).ofParameters();
      }
    }
    return null;
  }

  private @Nullable ClassInfo declaring(MethodInsnNode call) {
    ClassInfo type = call.owner.startsWith("[") ? null : classPath.find(call.owner);
    return type == null ? null : type.resolveMethod(call.name + call.desc);
  }

  static boolean isTimeUnit(FieldInsnNode named) {
    return named.getOpcode() == GETSTATIC && named.owner.equals("java/util/concurrent/TimeUnit");
  }

  private boolean isConstant(FieldInsnNode named) {
    if (isTimeUnit(named)) {
      return true;
    }
    ClassInfo type = classPath.find(named.owner);
    FieldRef field = type == null ? null : type.findField(named.name);
    return field != null
        && field.isFinal()
        && (named.getOpcode() == GETFIELD
            || (named.getOpcode() == GETSTATIC && isInitialized(named.owner)));
  }

  /** Whether using a class runs no initialiser. That of an enclosing class is taken to have run. */
  private boolean isInitialized(String name) {
    ClassInfo type = classPath.find(name);
    return (owner + "$").startsWith(name + "$") || (type != null && !type.needsInitialization());
  }

  private static boolean isPrimitive(Type type) {
    return type.getSort() < Type.ARRAY;
  }

  private static Call when(boolean applies, Call kind) {
    return applies ? kind : Call.OTHER;
  }
}
