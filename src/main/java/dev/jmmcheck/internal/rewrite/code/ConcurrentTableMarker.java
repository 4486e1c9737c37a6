package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.AssumptionMarker.hook;
import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Arrays;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Has the copy of {@code ConcurrentHashMap} tell {@code HashOrder} what the interpreter sees for
 * itself in other tables. Each change of that map locks a bin, and each pass over it makes a
 * traverser or a bulk task.
 */
final class ConcurrentTableMarker {
  private static final String MAP = Names.REMAPPER.map("java/util/concurrent/ConcurrentHashMap");

  private final ClassPath classPath;
  private final ClassNode node;

  ConcurrentTableMarker(ClassPath classPath, ClassNode node) {
    this.classPath = classPath;
    this.node = node;
  }

  void mark() {
    if (!node.name.startsWith(MAP)) {
      return;
    }
    for (MethodNode method : node.methods) {
      AbstractInsnNode[] code = method.instructions.toArray();
      boolean scans = Arrays.stream(code).anyMatch(this::beginsPass) && !isMute(method);
      boolean changes =
          node.name.equals(MAP)
              && (method.access & ACC_STATIC) == 0
              && Arrays.stream(code).anyMatch(each -> each.getOpcode() == MONITORENTER);
      for (AbstractInsnNode instruction : code) {
        if (scans && isReadOfTable(instruction)) {
          method.instructions.insertBefore(instruction, new InsnNode(DUP));
          method.instructions.insert(
              instruction,
              list(new InsnNode(DUP_X1), hook("scan", "(" + OBJECT + "[" + OBJECT + ")V")));
        } else if (changes && instruction instanceof MethodInsnNode call) {
          markInChange(method.instructions, call);
        }
      }
    }
  }

  private static void markInChange(InsnList code, MethodInsnNode call) {
    if ((call.name + call.desc).equals("hashCode()I")) {
      code.insertBefore(call, list(hook("identityHashesUsed", "()I"), new InsnNode(SWAP)));
      code.insert(call, list(new VarInsnNode(ALOAD, 0), hook("changeAt", "(II" + OBJECT + ")I")));
    } else if (call.owner.startsWith("java/util/function/")) {
      code.insertBefore(
          call, list(new VarInsnNode(ALOAD, 0), hook("enterBin", "(" + OBJECT + ")V")));
      code.insert(call, list(new VarInsnNode(ALOAD, 0), hook("leaveBin", "(" + OBJECT + ")V")));
    }
  }

  /** Whether a method is given nothing, and gives back no more than a number. */
  private static boolean isMute(MethodNode method) {
    return method.desc.length() == "()I".length();
  }

  private boolean beginsPass(AbstractInsnNode instruction) {
    ClassInfo made =
        instruction.getOpcode() == NEW ? classPath.find(((TypeInsnNode) instruction).desc) : null;
    return made != null
        && (made.isSubtypeOf(MAP + "$Traverser") || made.isSubtypeOf(MAP + "$BulkTask"));
  }

  private static boolean isReadOfTable(AbstractInsnNode instruction) {
    return instruction instanceof FieldInsnNode field
        && field.getOpcode() == GETFIELD
        && field.owner.equals(MAP)
        && field.name.equals("table");
  }

  private static InsnList list(AbstractInsnNode first, AbstractInsnNode second) {
    var code = new InsnList();
    code.add(first);
    code.add(second);
    return code;
  }
}
