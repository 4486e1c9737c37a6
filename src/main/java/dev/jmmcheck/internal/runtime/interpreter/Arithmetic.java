package dev.jmmcheck.internal.runtime.interpreter;

import static org.objectweb.asm.Opcodes.D2F;
import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.D2L;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.F2D;
import static org.objectweb.asm.Opcodes.F2I;
import static org.objectweb.asm.Opcodes.F2L;
import static org.objectweb.asm.Opcodes.FCMPG;
import static org.objectweb.asm.Opcodes.FCMPL;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.I2F;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IAND;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.IREM;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.L2D;
import static org.objectweb.asm.Opcodes.L2F;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LUSHR;

import dev.jmmcheck.internal.runtime.objects.JvmChecks;

/** The instructions that compute a primitive from others: arithmetic, conversion and comparison. */
final class Arithmetic {
  private Arithmetic() {}

  static void run(int opcode, Frame frame) {
    if (opcode >= I2L) {
      convertOrCompare(opcode, frame);
    } else if (opcode >= ISHL) {
      bitwise(opcode, frame);
    } else {
      // These come in fours: int, long, float and double.
      int type = (opcode - IADD) % 4;
      int operation = opcode - type;
      int size = 1 + type % 2;
      long right = frame.pop(size);
      long left = operation == INEG ? 0 : frame.pop(size);
      long result =
          switch (type) {
            case 0 -> (int) integral(operation, left, right);
            case 1 -> integral(operation, left, right);
            // A double holds enough digits for the rounding to float to be exact.
            case 2 -> bitsOf((float) floating(operation, toFloat(left), toFloat(right)));
            default -> bitsOf(floating(operation, toDouble(left), toDouble(right)));
          };
      frame.push(result, size);
    }
  }

  /** Whether a conditional jump on ints is taken. */
  static boolean holds(int opcode, Frame frame) {
    int right = opcode >= IF_ICMPEQ ? frame.popInt() : 0;
    int left = frame.popInt();
    return switch (opcode) {
      case IFEQ, IF_ICMPEQ -> left == right;
      case IFNE, IF_ICMPNE -> left != right;
      case IFLT, IF_ICMPLT -> left < right;
      case IFGE, IF_ICMPGE -> left >= right;
      case IFGT, IF_ICMPGT -> left > right;
      default -> left <= right;
    };
  }

  static long bitsOf(float value) {
    return Float.floatToRawIntBits(value);
  }

  static long bitsOf(double value) {
    return Double.doubleToRawLongBits(value);
  }

  private static long integral(int operation, long left, long right) {
    return switch (operation) {
      case IADD -> left + right;
      case IMUL -> left * right;
      case IDIV -> left / JvmChecks.divisor(right);
      case IREM -> left % JvmChecks.divisor(right);
      default -> left - right;
    };
  }

  private static double floating(int operation, double left, double right) {
    return switch (operation) {
      case IADD -> left + right;
      case ISUB -> left - right;
      case IMUL -> left * right;
      case IDIV -> left / right;
      case IREM -> left % right;
      default -> -right;
    };
  }

  private static void bitwise(int opcode, Frame frame) {
    int size = 1 + (opcode - ISHL) % 2;
    long right = frame.pop(opcode < IAND ? 1 : size);
    long left = frame.pop(size);
    long result =
        switch (opcode) {
          case ISHL -> (int) left << (int) right;
          case ISHR -> (int) left >> (int) right;
          case IUSHR -> (int) left >>> (int) right;
          case LSHL -> left << right;
          case LSHR -> left >> right;
          case LUSHR -> left >>> right;
          case IAND, LAND -> left & right;
          case IOR, LOR -> left | right;
          default -> left ^ right;
        };
    frame.push(result, size);
  }

  private static void convertOrCompare(int opcode, Frame frame) {
    switch (opcode) {
      case I2L -> frame.push(frame.popInt(), 2);
      case I2F -> frame.push(bitsOf((float) frame.popInt()), 1);
      case I2D -> frame.push(bitsOf((double) frame.popInt()), 2);
      case L2I -> frame.pushInt((int) frame.pop(2));
      case L2F -> frame.push(bitsOf((float) frame.pop(2)), 1);
      case L2D -> frame.push(bitsOf((double) frame.pop(2)), 2);
      case F2I -> frame.pushInt((int) toFloat(frame.pop(1)));
      case F2L -> frame.push((long) toFloat(frame.pop(1)), 2);
      case F2D -> frame.push(bitsOf((double) toFloat(frame.pop(1))), 2);
      case D2I -> frame.pushInt((int) toDouble(frame.pop(2)));
      case D2L -> frame.push((long) toDouble(frame.pop(2)), 2);
      case D2F -> frame.push(bitsOf((float) toDouble(frame.pop(2))), 1);
      case I2B -> frame.pushInt((byte) frame.popInt());
      case I2C -> frame.pushInt((char) frame.popInt());
      case I2S -> frame.pushInt((short) frame.popInt());
      case LCMP -> frame.pushInt(-Long.compare(frame.pop(2), frame.pop(2)));
      case FCMPL, FCMPG ->
          frame.pushInt(compare(toFloat(frame.pop(1)), toFloat(frame.pop(1)), opcode == FCMPG));
      default ->
          frame.pushInt(compare(toDouble(frame.pop(2)), toDouble(frame.pop(2)), opcode == DCMPG));
    }
  }

  private static int compare(double right, double left, boolean unorderedIsGreater) {
    if (left == right) {
      return 0;
    }
    return left > right || (unorderedIsGreater && !(left < right)) ? 1 : -1;
  }

  private static float toFloat(long bits) {
    return Float.intBitsToFloat((int) bits);
  }

  private static double toDouble(long bits) {
    return Double.longBitsToDouble(bits);
  }
}
