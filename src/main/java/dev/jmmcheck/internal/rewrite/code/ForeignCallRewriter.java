package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT_TYPE;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;

import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.audit.Effect;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.rewrite.site.ForeignCall.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Hands each call that may reach foreign code to a hook. The hook makes the call, or else answers
 * that the original instruction may, as when the receiver's class turns out to be rewritten.
 */
final class ForeignCallRewriter {
  private static final String GET_OR_SET = "[gs]et(Boolean|Byte|Short|Char|Int|Long|Float|Double)?";

  private final MethodContext context;

  ForeignCallRewriter(MethodContext context) {
    this.context = context;
  }

  /**
   * Rewrites a call.
   *
   * @param target the first foreign class that may declare the method
   * @param ofThis whether it is a constructor's call of its superclass's
   */
  void rewrite(MethodInsnNode call, ClassInfo target, boolean ofThis) {
    if (!target.name.startsWith("java/") && Names.mentionsSubstitute(call.desc)) {
      passSnapshots(call);
    }
    Audit.Entry entry = entryOf(call, target);
    String member = target.binaryName() + (call.name.equals("<init>") ? "" : "." + call.name);
    if (Names.mentionsSubstitute(call.desc) && entry.effect() != Effect.REFUSED) {
      context.refuse(
          call, member, "it takes or gives a class that the checker replaces with its own");
    } else if (entry.effect() == Effect.REFUSED && !target.isSubtypeOf("java/lang/Throwable")) {
      context.refuse(call, member, entry.reason());
    } else if (actsThroughArguments(call, target)
        || !touchesNothing(call, target, entry.effect())) {
      Kind kind = ofThis ? Kind.SUPER_CONSTRUCTOR : Kind.of(call.getOpcode(), call.name);
      redirect(
          call,
          new ForeignCall(
              call.owner.startsWith("[") ? Names.OBJECT : call.owner, call.name, call.desc, kind));
    }
  }

  /** The JVM would call {@code toString} out of sight, so it is given only immutable operands. */
  void rewriteConcatenation(InvokeDynamicInsnNode concatenation) {
    Type[] types = Type.getArgumentTypes(concatenation.desc);
    if (Arrays.stream(types).allMatch(this::isValue)) {
      return;
    }
    Code code = context.code();
    int[] locals = code.spill(types);
    for (int i = 0; i < types.length; i++) {
      code.load(types[i], locals[i]);
      if (!isValue(types[i])) {
        textOf(context, code);
        types[i] = Type.getType(String.class);
      }
    }
    context.before(concatenation, code);
    concatenation.desc = Type.getMethodDescriptor(Type.getType(String.class), types);
  }

  /** Leaves the call as it is, but turns an object that it appends into text first. */
  static void rewriteOnLocalBuilder(MethodContext context, MethodInsnNode call) {
    if (call.desc.startsWith("(" + OBJECT)) {
      context.before(call, textOf(context, context.code()));
    }
  }

  private static Code textOf(MethodContext context, Code code) {
    return code.push(context.site("concat"))
        .callHook("textOf", "(" + OBJECT + "I)Ljava/lang/String;");
  }

  /** An entry for the method itself counts although a subclass is named. */
  private static Audit.Entry entryOf(MethodInsnNode call, ClassInfo target) {
    for (ClassInfo type = target; type != null; type = type.superclass) {
      Audit.Entry own = Audit.ofMethod(type.name, call.name, call.desc);
      if (own != null
          && (type.equals(target)
              || (own.effect() == Effect.REFUSED && !call.name.equals("<init>")))) {
        return own;
      }
    }
    return Audit.ofClass(target.name);
  }

  /** Whether the types alone show that the call needs no hook. */
  private boolean touchesNothing(MethodInsnNode call, ClassInfo target, Effect effect) {
    Type[] types = Type.getArgumentTypes(call.desc);
    Type result = Type.getReturnType(call.desc);
    boolean overridable =
        Kind.of(call.getOpcode(), call.name) == Kind.VIRTUAL && (target.access & ACC_FINAL) == 0;
    if (effect == Effect.NONE) {
      return !(overridable && target.name.equals(Names.OBJECT) && !call.name.equals("getClass"))
          && Arrays.stream(types).noneMatch(type -> type.getSort() == Type.ARRAY);
    }
    return effect == Effect.VALUE
        && !overridable
        && isValue(result)
        && Arrays.stream(types).allMatch(this::isValue);
  }

  private boolean isValue(Type type) {
    if (type.getSort() != Type.OBJECT || !Audit.isValue(type.getInternalName())) {
      return !Code.isReference(type);
    }
    ClassInfo info = context.classPath.find(type.getInternalName());
    return info != null && !info.rewritten && (info.access & ACC_FINAL) != 0;
  }

  private void redirect(MethodInsnNode instruction, ForeignCall call) {
    List<Type> passed = new ArrayList<>(List.of(Type.getArgumentTypes(call.descriptor())));
    if (call.kind().hasReceiver()) {
      passed.add(0, OBJECT_TYPE);
    }
    Code code = context.code();
    int[] locals = code.spill(passed.toArray(new Type[0]));
    code.push(locals.length).add(new TypeInsnNode(ANEWARRAY, Names.OBJECT));
    for (int i = 0; i < locals.length; i++) {
      code.op(DUP).push(i).load(passed.get(i), locals[i]).box(passed.get(i)).op(AASTORE);
    }
    code.push(context.site(call)).callHook("callForeign", "([" + OBJECT + "I)" + OBJECT);
    var done = new LabelNode();
    if (call.kind() != Kind.SUPER_CONSTRUCTOR) {
      var original = new LabelNode();
      code.op(DUP)
          .add(new FieldInsnNode(GETSTATIC, Names.CALL_HOOKS, "NOT_CALLED", OBJECT))
          .add(new JumpInsnNode(IF_ACMPEQ, original));
      if (call.kind() == Kind.NEW) {
        // The hook's object takes the place of the two references that "new" and "dup" have left.
        code.op(DUP_X2).op(POP).op(POP2).fromHookValue(Type.getObjectType(call.owner()));
      } else {
        code.unbox(Type.getReturnType(call.descriptor()));
      }
      code.add(new JumpInsnNode(GOTO, done)).add(original);
    }
    code.op(POP);
    for (int i = 0; i < locals.length; i++) {
      code.load(passed.get(i), locals[i]);
    }
    context.before(instruction, code);
    context.after(instruction, context.code().add(done));
  }

  /** The rest of these classes touches nothing. */
  private static boolean actsThroughArguments(MethodInsnNode call, ClassInfo target) {
    return switch (target.name) {
      case "java/lang/reflect/Field" -> call.name.matches(GET_OR_SET);
      case "java/lang/reflect/Array" -> call.name.matches(GET_OR_SET + "|newInstance");
      case "java/security/AccessController" -> true;
      case "java/lang/reflect/Method" -> call.name.equals("invoke");
      case "java/lang/Class", "java/lang/reflect/Constructor" -> call.name.equals("newInstance");
      default -> call.name.equals("loadClass") && target.isSubtypeOf("java/lang/ClassLoader");
    };
  }

  /** An assertion library knows the JDK's own atomics and futures, so it gets one of those. */
  private void passSnapshots(MethodInsnNode call) {
    Type[] types = Type.getArgumentTypes(call.desc);
    Code code = context.code();
    int[] locals = code.spill(types);
    for (int i = 0; i < types.length; i++) {
      code.load(types[i], locals[i]);
      if (types[i].getSort() == Type.OBJECT && Names.mentionsSubstitute(types[i].getDescriptor())) {
        String original = Names.original(types[i].getInternalName());
        types[i] = Type.getObjectType(original.replace('.', '/'));
        code.push(context.site(original))
            .callHook("snapshot", "(" + OBJECT + "I)" + OBJECT)
            .fromHookValue(types[i]);
      }
    }
    context.before(call, code);
    call.desc = Type.getMethodDescriptor(Type.getReturnType(call.desc), types);
  }
}
