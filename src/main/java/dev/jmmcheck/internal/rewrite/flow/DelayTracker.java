package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DNEG;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IXOR;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jmmcheck.internal.rewrite.flow.PauseCode.Call;
import dev.jmmcheck.internal.rewrite.site.BackOff;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Interpreter;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;
import org.objectweb.asm.tree.analysis.Value;

/**
 * Follows the values that depend on a delay through a method, and throws where one is used for
 * anything but {@link PauseCode}.
 */
final class DelayTracker extends Interpreter<DelayTracker.Tracked> {
  private static final int DEPENDS = 1;
  private static final int MAY_BE_NEGATIVE = 2;
  private static final int MULTIPLIED = 4;

  /** It may be any number, or null, or an object that keeps a state, such as a seeded generator. */
  private static final int UNKNOWN = 8;

  /** It is anything but a positive constant. */
  private static final int MAY_BE_ZERO = 16;

  /** Knows the size of each instruction's result, which depends on no operand. */
  private static final SourceInterpreter SIZES = new SourceInterpreter();

  private static final SourceValue ANY = new SourceValue(1);

  /** The branches that a delay decides. */
  final BitSet branches = new BitSet();

  int effects;
  int result;

  private final PauseCode code;
  private final InsnList instructions;
  private final BitSet dependent;
  private final boolean ofParameters;

  record Tracked(int size, int flags) implements Value {
    @Override
    public int getSize() {
      return size;
    }

    boolean has(int flag) {
      return (flags & flag) != 0;
    }
  }

  /**
   * Makes a tracker.
   *
   * @param dependent the instructions whose results depend on a delay, whatever their operands
   * @param ofParameters whether the parameters are delays too, and the caller tracks the result
   */
  DelayTracker(PauseCode code, InsnList instructions, BitSet dependent, boolean ofParameters) {
    super(ASM9);
    this.code = code;
    this.instructions = instructions;
    this.dependent = dependent;
    this.ofParameters = ofParameters;
  }

  @Override
  public @Nullable Tracked newValue(@Nullable Type type) {
    return Type.VOID_TYPE.equals(type) ? null : new Tracked(type == null ? 1 : type.getSize(), 0);
  }

  @Override
  public Tracked newParameterValue(boolean isInstanceMethod, int local, Type type) {
    boolean isThis = isInstanceMethod && local == 0;
    boolean isDelay = ofParameters && type.getSort() < Type.ARRAY;
    // The caller knows where a delay comes from.
    return new Tracked(type.getSize(), MAY_BE_ZERO | (isDelay ? DEPENDS : isThis ? 0 : UNKNOWN));
  }

  @Override
  public Tracked newOperation(AbstractInsnNode instruction) {
    Number constant = Constants.pushedBy(instruction);
    int flags = constant != null && constant.doubleValue() < 0 ? MAY_BE_NEGATIVE : 0;
    flags |= constant == null || constant.doubleValue() <= 0 ? MAY_BE_ZERO : 0;
    if (instruction.getOpcode() == ACONST_NULL
        || instruction.getOpcode() == NEW
        || (instruction instanceof FieldInsnNode field && !PauseCode.isTimeUnit(field))) {
      flags |= UNKNOWN;
    }
    return made(instruction, SIZES.newOperation(instruction).size, flags);
  }

  @Override
  public Tracked copyOperation(AbstractInsnNode instruction, Tracked value) {
    return made(instruction, value.size, value.flags);
  }

  @Override
  public Tracked unaryOperation(AbstractInsnNode instruction, Tracked value)
      throws AnalyzerException {
    int opcode = instruction.getOpcode();
    int flags = opcode >= IRETURN && opcode <= RETURN ? 0 : use(instruction, value.flags);
    if ((opcode >= INEG && opcode <= DNEG)
        || (opcode >= I2B && opcode <= I2S)
        || (instruction instanceof IincInsnNode step && step.incr < 0)) {
      flags |= MAY_BE_NEGATIVE;
    } else if (opcode == L2I || opcode == D2I) {
      flags |= MULTIPLIED;
    } else if (opcode == GETFIELD) {
      throwsIf(value.has(DEPENDS) && value.has(UNKNOWN));
      flags |= UNKNOWN;
    }
    return made(instruction, SIZES.unaryOperation(instruction, ANY).size, flags | MAY_BE_ZERO);
  }

  @Override
  public Tracked binaryOperation(AbstractInsnNode instruction, Tracked left, Tracked right)
      throws AnalyzerException {
    int opcode = instruction.getOpcode();
    int flags = use(instruction, left.flags | right.flags);
    if ((opcode >= ISUB && opcode <= DSUB) || opcode == IXOR || opcode == LXOR) {
      flags |= (flags & DEPENDS) == 0 ? 0 : MAY_BE_NEGATIVE;
    } else if (opcode == ISHL || opcode == LSHL) {
      flags = negativeOnlyIfBoth(flags, left, left) | MULTIPLIED;
    } else if ((opcode >= IMUL && opcode <= DMUL)
        || (opcode >= IADD && opcode <= DADD && left.has(DEPENDS) && right.has(DEPENDS))) {
      flags |= MULTIPLIED;
    } else if (opcode == IAND || opcode == LAND) {
      flags = negativeOnlyIfBoth(flags, left, right);
    }
    return made(
        instruction, SIZES.binaryOperation(instruction, ANY, ANY).size, flags | MAY_BE_ZERO);
  }

  @Override
  public Tracked ternaryOperation(
      AbstractInsnNode instruction, Tracked array, Tracked index, Tracked value)
      throws AnalyzerException {
    return new Tracked(1, use(instruction, array.flags | index.flags | value.flags));
  }

  @Override
  public Tracked naryOperation(AbstractInsnNode instruction, List<? extends Tracked> values)
      throws AnalyzerException {
    int flags = values.stream().mapToInt(Tracked::flags).reduce(0, (all, one) -> all | one);
    int size = SIZES.naryOperation(instruction, List.of()).size;
    if (instruction instanceof MethodInsnNode call && made(call, size, flags).has(DEPENDS)) {
      return made(call, size, DEPENDS | MAY_BE_ZERO | call(call, values, flags));
    }
    boolean known = instruction instanceof MethodInsnNode call && code.kindOf(call) != Call.OTHER;
    int kept = use(instruction, flags) & (DEPENDS | UNKNOWN);
    return made(instruction, size, kept | MAY_BE_ZERO | (known ? 0 : UNKNOWN));
  }

  @Override
  public void returnOperation(AbstractInsnNode instruction, Tracked value, Tracked expected)
      throws AnalyzerException {
    require(ofParameters || !value.has(DEPENDS), instruction);
    result |= value.flags;
  }

  @Override
  public Tracked merge(Tracked first, Tracked second) {
    return new Tracked(Math.min(first.size, second.size), first.flags | second.flags);
  }

  /** Returns the flags of the result. */
  private int call(MethodInsnNode call, List<? extends Tracked> values, int flags)
      throws AnalyzerException {
    Call kind = code.kindOf(call);
    throwsIf(
        call.getOpcode() != INVOKESTATIC
            && values.get(0).has(DEPENDS)
            && values.get(0).has(UNKNOWN));
    switch (kind) {
      case COMPUTES -> {
        return switch (call.name) {
          case "max" -> negativeOnlyIfBoth(flags, values.get(0), values.get(1));
          case "abs" -> (flags & ~MAY_BE_NEGATIVE) | MULTIPLIED;
          case "min", "current" -> flags;
          default -> flags | MULTIPLIED;
        };
      }
      case DRAWS -> {
        requireNotNegative(call, flags);
        throwsIf((flags & DEPENDS) != 0 && mayHaveEmptyRange(call, values));
        boolean unbounded = call.desc.equals("()I") || call.desc.equals("()J");
        return unbounded ? MAY_BE_NEGATIVE : flags;
      }
      case SLEEPS -> {
        requireNotNegative(call, flags);
        // The nanoseconds of a sleep have an upper limit too.
        boolean growingNanos = call.desc.equals("(JI)V") && values.get(1).has(DEPENDS);
        effects |= BackOff.SLEEPS | (growingNanos ? BackOff.MAY_THROW : 0);
      }
      case PARKS -> effects |= BackOff.PARKS;
      case SPINS -> {}
      case OTHER -> {
        DelayUses helper = code.helper(call);
        if (helper == null
            || (call.getOpcode() != INVOKESTATIC
                && values.get(0).has(DEPENDS)
                && !helper.onlyPauses())) {
          throw escape(call);
        }
        requireNotNegative(call, flags);
        effects |= helper.effects();
        return flags | helper.result();
      }
    }
    return flags;
  }

  private void requireNotNegative(MethodInsnNode call, int flags) throws AnalyzerException {
    if ((flags & DEPENDS) != 0) {
      require((flags & MAY_BE_NEGATIVE) == 0, call);
      throwsIf((flags & (MULTIPLIED | UNKNOWN)) != 0);
    }
  }

  private void throwsIf(boolean possible) {
    effects |= possible ? BackOff.MAY_THROW : 0;
  }

  private static boolean mayHaveEmptyRange(MethodInsnNode draw, List<? extends Tracked> values) {
    int bounds = Type.getArgumentTypes(draw.desc).length;
    return bounds > 1 || (bounds == 1 && values.get(values.size() - 1).has(MAY_BE_ZERO));
  }

  private static int negativeOnlyIfBoth(int flags, Tracked left, Tracked right) {
    return (flags & ~MAY_BE_NEGATIVE) | (left.flags & right.flags & MAY_BE_NEGATIVE);
  }

  private int use(AbstractInsnNode instruction, int flags) throws AnalyzerException {
    if ((flags & DEPENDS) != 0) {
      require(code.includes(instruction), instruction);
      if (instruction instanceof JumpInsnNode
          || instruction instanceof TableSwitchInsnNode
          || instruction instanceof LookupSwitchInsnNode) {
        branches.set(instructions.indexOf(instruction));
      }
    }
    return flags;
  }

  private Tracked made(AbstractInsnNode instruction, int size, int flags) {
    return new Tracked(
        size, dependent.get(instructions.indexOf(instruction)) ? flags | DEPENDS : flags);
  }

  private static void require(boolean harmless, AbstractInsnNode instruction)
      throws AnalyzerException {
    if (!harmless) {
      throw escape(instruction);
    }
  }

  private static AnalyzerException escape(AbstractInsnNode instruction) {
    return new AnalyzerException(instruction, "the number is more than a delay");
  }
}
