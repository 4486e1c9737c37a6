package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Shows the engine each object that a method makes or gets from the JDK, so that a read from the
 * future can name it. Where no other reference to it exists yet, the hook may exchange it for the
 * one that such a read has been given.
 */
final class OriginMarker {
  private static final String HOOK = "(" + Code.OBJECT + "Ljava/lang/String;Z)" + Code.OBJECT;
  private static final Set<String> VALUES =
      Set.of("String", "Character", "Short", "Integer", "Long", "Float", "Double");

  private final MethodContext context;
  private final Deque<AbstractInsnNode> unconstructed = new ArrayDeque<>();
  private final Set<AbstractInsnNode> duplicatedOnce = new HashSet<>();
  private int marked;

  /** Must be made before any instruction is rewritten. */
  OriginMarker(MethodContext context, Flow flow) {
    this.context = context;
    for (int i = 0; context.marksOrigins && i + 2 < flow.instructions.length; i++) {
      int third = flow.instructions[i + 2].getOpcode();
      if (flow.instructions[i].getOpcode() == NEW
          && flow.instructions[i + 1].getOpcode() == DUP
          && third != DUP
          && third != ASTORE) {
        duplicatedOnce.add(flow.instructions[i]);
      }
    }
  }

  /** Precedes the rewriting of the instruction, so that the hook comes after all that this adds. */
  void mark(Flow flow, int index) {
    AbstractInsnNode instruction = flow.instructions[index];
    if (instruction.getOpcode() == NEW) {
      unconstructed.push(instruction);
    } else if (instruction instanceof MethodInsnNode call && call.name.equals("<init>")) {
      if (!flow.isThis(index, Type.getArgumentCount(call.desc))
          && duplicatedOnce.contains(unconstructed.poll())) {
        show(call, Type.getObjectType(call.owner), true);
      }
    } else if (instruction instanceof MethodInsnNode call && isOfJdk(call.owner)) {
      showResult(call, Type.getReturnType(call.desc));
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      showResult(call, Type.getReturnType(call.desc));
    } else if (instruction instanceof FieldInsnNode field
        && field.getOpcode() == GETSTATIC
        && isOfJdk(field.owner)) {
      show(field, Type.getType(field.desc), false);
    } else if (instruction instanceof LdcInsnNode load && load.cst instanceof Type) {
      show(load, Code.OBJECT_TYPE, false);
    } else if (instruction instanceof TypeInsnNode array && array.getOpcode() == ANEWARRAY) {
      show(array, Type.getType("[" + Type.getObjectType(array.desc).getDescriptor()), true);
    } else if (instruction instanceof IntInsnNode array && array.getOpcode() == NEWARRAY) {
      show(array, Type.getType("[" + "ZCFDBSIJ".charAt(array.operand - T_BOOLEAN)), true);
    } else if (instruction instanceof MultiANewArrayInsnNode array) {
      show(array, Type.getType(array.desc), true);
    }
  }

  private static boolean isOfJdk(String owner) {
    return owner.startsWith("java/") || owner.startsWith("[");
  }

  /** An equal string or box serves as well as the one that a call has made. */
  private void showResult(AbstractInsnNode call, Type type) {
    show(call, type, VALUES.contains(type.getClassName().replace("java.lang.", "")));
  }

  private void show(AbstractInsnNode instruction, Type type, boolean exchangeable) {
    if (!Code.isReference(type)) {
      return;
    }
    String place =
        "%s.%s%s#%d"
            .formatted(
                Names.original(context.owner.binaryName()),
                context.method.name,
                context.method.desc,
                ++marked);
    Code code = exchangeable ? context.code() : context.code().op(DUP);
    code.add(new LdcInsnNode(place)).push(exchangeable ? 1 : 0).hook("obtained", HOOK);
    context.after(
        instruction,
        exchangeable
            ? code.add(new TypeInsnNode(CHECKCAST, type.getInternalName()))
            : code.op(POP));
  }
}
