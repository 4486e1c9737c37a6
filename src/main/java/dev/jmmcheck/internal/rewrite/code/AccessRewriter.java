package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessApi;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;

/** Replaces the instructions that read and write fields, statics and array elements by hooks. */
final class AccessRewriter {
  /** In the order of the array instructions' opcodes. */
  private static final Type[] ELEMENT_TYPES = {
    Type.INT_TYPE,
    Type.LONG_TYPE,
    Type.FLOAT_TYPE,
    Type.DOUBLE_TYPE,
    Code.OBJECT_TYPE,
    Type.BYTE_TYPE,
    Type.CHAR_TYPE,
    Type.SHORT_TYPE
  };

  private final MethodContext context;

  AccessRewriter(MethodContext context) {
    this.context = context;
  }

  void rewriteField(FieldInsnNode instruction) {
    if (AwaitilityRewriter.keepsLastPoll(instruction)) {
      return;
    }
    ClassInfo named = context.classPath.find(instruction.owner);
    FieldRef field = named == null ? null : named.findField(instruction.name);
    if (field == null) {
      if (named != null && Names.isStandIn(named.name)) {
        context.refuse(
            instruction, Names.original(named.name) + "." + instruction.name, "it is not modelled");
      }
      return;
    }
    if (!field.owner().rewritten && (field.isFinal() || field.isStatic())) {
      if (!field.isFinal()) {
        String name = field.owner().binaryName() + "." + field.name();
        context.refuse(
            instruction,
            name,
            "it is a variable that outlives an execution; keep the value in a field of your own");
      }
      return;
    }
    boolean reads = instruction.getOpcode() == GETFIELD || instruction.getOpcode() == GETSTATIC;
    Mode mode =
        field.isVolatile()
            ? Mode.VOLATILE
            : context.origin == Origin.JDK
                ? HotSpotOrders.ofField(context, field, reads)
                : Mode.PLAIN;
    int site = site(reads, mode, field);
    String place = field.isStatic() ? "Static" : "Field";
    String where = field.isStatic() ? "" : OBJECT;
    replace(instruction, reads, place, where, Type.getType(instruction.desc), site);
  }

  void rewriteIfElement(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    boolean reads = opcode >= IALOAD && opcode <= SALOAD;
    if (!reads && (opcode < IASTORE || opcode > SASTORE)) {
      return;
    }
    boolean link = context.origin == Origin.JDK && (opcode == AALOAD || opcode == AASTORE);
    int site =
        site(reads, link ? HotSpotOrders.ofReferenceElement(context, reads) : Mode.PLAIN, null);
    if (opcode == AALOAD) {
      // Only the instruction knows the element's type, so the value is lent to the array for it.
      context.before(
          instruction,
          context.code().op(DUP2).push(site).hook("lendElement", "(" + OBJECT + "II)V"));
      context.after(instruction, context.code().hook("restoreElement", "()V"));
    } else {
      Type type = ELEMENT_TYPES[opcode - (reads ? IALOAD : IASTORE)];
      replace(instruction, reads, "Element", OBJECT + "I", type, site);
    }
  }

  private int site(boolean reads, Mode mode, @Nullable FieldRef field) {
    return reads
        ? context.site("read", Access.read(mode), field, AccessApi.INSTRUCTION)
        : context.site("write", Access.write(mode), field, AccessApi.INSTRUCTION);
  }

  private void replace(
      AbstractInsnNode instruction,
      boolean reads,
      String place,
      String where,
      Type type,
      int site) {
    String name = place + Code.hookSuffix(type);
    String value = Code.hookType(type);
    Code code = context.code();
    if (reads) {
      code.push(site).hook("get" + name, "(" + where + "I)" + value).fromHookValue(type);
    } else {
      code.toHookValue(type).push(site).hook("put" + name, "(" + where + value + "I)V");
    }
    context.replace(instruction, code);
  }
}
