package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jmmcheck.internal.rewrite.classes.LoggingClasses;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.lookup.FacadeMethods;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Leads the entries of the logging facades to their stand-ins, and marks what shows that the
 * scenario needs the libraries' own code instead.
 */
final class LoggingRewriter {
  private static final String MARKERS = "org/slf4j/helpers/BasicMarkerFactory";

  private LoggingRewriter() {}

  static void prepare(ClassNode node) {
    boolean isBackEnd = LoggingClasses.isBackEnd(node.name);
    boolean isEntry = LoggingClasses.ENTRIES.contains(node.name);
    for (MethodNode method : node.methods) {
      if (method.instructions.size() == 0) {
        continue;
      }
      boolean isStatic = (method.access & ACC_STATIC) != 0;
      if (!isBackEnd) {
        markTypeTests(method);
      }
      if (isBackEnd && (isStatic || method.name.equals("<init>"))) {
        method.instructions.insert(hook("requireRealCode", "()V"));
      } else if (method.name.equals("<clinit>")) {
        skipInitializer(node, method);
      } else if (isEntry
          && isStatic
          && (method.access & ACC_PUBLIC) != 0
          && !method.name.equals("putCloseable")) {
        var code = new MethodNode();
        String target = "of" + node.name.substring(node.name.lastIndexOf('/') + 1);
        FacadeMethods.forward(
            method, code, INVOKESTATIC, LoggingClasses.STAND_INS + "FacadeEntries", target);
        runInstead(method, code);
      }
    }
  }

  private static void markTypeTests(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if ((instruction.getOpcode() == CHECKCAST || instruction.getOpcode() == INSTANCEOF)
          && LoggingClasses.isBackEnd(((TypeInsnNode) instruction).desc)) {
        method.instructions.insertBefore(instruction, hook("requireRealCode", "()V"));
      }
    }
  }

  /** These initialisers would look for a back end and start it. */
  private static void skipInitializer(ClassNode node, MethodNode method) {
    var code = new MethodNode();
    if (node.name.equals(LoggingClasses.MARKER_FACTORY)) {
      for (FieldNode field : node.fields) {
        if (field.desc.equals("Lorg/slf4j/IMarkerFactory;")) {
          code.visitTypeInsn(NEW, MARKERS);
          code.visitInsn(DUP);
          code.visitMethodInsn(INVOKESPECIAL, MARKERS, "<init>", "()V", false);
          code.visitFieldInsn(PUTSTATIC, node.name, field.name, field.desc);
        }
      }
    } else if (!LoggingClasses.ENTRIES.contains(node.name)
        || node.name.equals(LoggingClasses.THREAD_CONTEXT)) {
      return;
    }
    code.visitInsn(RETURN);
    method.maxStack += 2;
    runInstead(method, code);
  }

  private static void runInstead(MethodNode method, MethodNode code) {
    var original = new LabelNode();
    code.instructions.insert(new JumpInsnNode(IFEQ, original));
    code.instructions.insert(hook("standsIn", "()Z"));
    code.instructions.add(original);
    method.instructions.insert(code.instructions);
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, Names.LOGGING_HOOKS, name, descriptor);
  }
}
