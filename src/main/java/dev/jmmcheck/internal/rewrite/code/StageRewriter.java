package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Ties the copy of {@code CompletableFuture} to the stand-in {@code StageHandOff}. */
final class StageRewriter {
  private static final String FUTURE =
      Names.COPY_PREFIX + Substitutes.CONCURRENT + "CompletableFuture";
  private static final String STAGE = FUTURE + "$Completion";
  private static final String HAND_OFF = Names.STAND_INS + "shortcut/StageHandOff";
  private static final String DELAYS = Names.STAND_INS + "shortcut/DelayedStages";
  private static final String GUARDED = Names.STAND_INS + "shortcut/GuardedStages";
  private static final String EXECUTOR = "Ljava/util/concurrent/Executor;";
  private static final String OF_OBJECT = "(" + OBJECT + ")V";

  private StageRewriter() {}

  static void prepare(ClassNode node) {
    if (!node.name.startsWith(FUTURE)) {
      return;
    }
    for (MethodNode method : node.methods) {
      replaceDelay(node, method);
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call
            && call.getOpcode() == INVOKEINTERFACE
            && call.name.equals("execute")) {
          showFirstOfTwo(method, call, "noteExecutor", "(" + EXECUTOR + ")V");
        }
      }
      if (node.name.equals(FUTURE)) {
        prepare(method);
      }
      method.maxStack += 3;
    }
  }

  private static void prepare(MethodNode method) {
    switch (method.name) {
      case "<init>" -> attach(method);
      case "unipush", "bipush" -> offerInstead(method);
      case "internalComplete",
          "completeNull",
          "completeValue",
          "completeThrowable",
          "completeRelay" ->
          closeAround(method);
      case "complete", "completeExceptionally", "cancel", "waitingGet", "timedGet" ->
          method.instructions.insert(
              withThis().add(hook("noteOtherRunner", OF_OBJECT)).instructions());
      case "orTimeout", "completeOnTimeout" -> guardInstead(method);
      case "tryPushStack",
          "orApplyStage",
          "orAcceptStage",
          "orRunStage",
          "anyOf",
          "obtrudeValue",
          "obtrudeException",
          "toString" ->
          method.instructions.insert(hook("requireStageStacks", "()V"));
      default -> {
        if (method.name.endsWith("Stage") || method.name.equals("andTree")) {
          skipFirstLooks(method);
        }
      }
    }
  }

  /** JDK 25 has two methods that reach into the common pool for a delay. */
  private static void replaceDelay(ClassNode node, MethodNode method) {
    Code code = new Code(0);
    String parameters;
    if (method.name.equals("arrangeTimeout")) {
      code.add(new VarInsnNode(ALOAD, 0)).add(new VarInsnNode(LLOAD, 1));
      code.add(new VarInsnNode(ALOAD, 3));
      parameters = "L" + FUTURE + ";J";
    } else if (method.name.equals("execute")
        && node.fields.stream().anyMatch(field -> field.name.equals("nanoDelay"))) {
      code.add(new VarInsnNode(ALOAD, 0));
      code.add(new FieldInsnNode(GETFIELD, node.name, "nanoDelay", "J"));
      code.add(new VarInsnNode(ALOAD, 0));
      code.add(new FieldInsnNode(GETFIELD, node.name, "executor", EXECUTOR));
      code.add(new VarInsnNode(ALOAD, 1));
      parameters = "J" + EXECUTOR;
    } else {
      return;
    }
    String descriptor = "(" + parameters + "Ljava/lang/Runnable;)V";
    code.add(new MethodInsnNode(INVOKESTATIC, DELAYS, method.name, descriptor)).op(RETURN);
    method.instructions = code.instructions();
    method.localVariables = null;
  }

  /** Offers a time-out to the stand-in, which takes it if it is one of the test's own. */
  private static void guardInstead(MethodNode method) {
    var original = new LabelNode();
    Code code = withThis();
    int local = 1;
    for (Type parameter : Type.getArgumentTypes(method.desc)) {
      code.load(parameter, local);
      local += parameter.getSize();
    }
    String parameters = method.desc.substring(1, method.desc.indexOf(')'));
    String descriptor = "(L" + FUTURE + ";" + parameters + ")Z";
    code.add(new MethodInsnNode(INVOKESTATIC, GUARDED, method.name, descriptor))
        .add(new JumpInsnNode(IFEQ, original))
        .add(new VarInsnNode(ALOAD, 0))
        .op(ARETURN)
        .add(original);
    method.instructions.insert(code.instructions());
  }

  /** The constructor that has a parameter is given the result. */
  private static void attach(MethodNode constructor) {
    for (AbstractInsnNode instruction : constructor.instructions.toArray()) {
      if (instruction.getOpcode() == RETURN) {
        Code code = withThis().add(standIn("attach", OF_OBJECT));
        if (!constructor.desc.equals("()V")) {
          code.add(new VarInsnNode(ALOAD, 0)).add(standIn("closeAtOnce", OF_OBJECT));
        }
        constructor.instructions.insertBefore(instruction, code.instructions());
      }
    }
  }

  /** The last parameter is the stage, which the caller runs if it comes second. */
  private static void offerInstead(MethodNode push) {
    int stage = Type.getArgumentCount(push.desc);
    var original = new LabelNode();
    var done = new LabelNode();
    Code code = new Code(0).add(standIn("isOn", "()Z")).add(new JumpInsnNode(IFEQ, original));
    for (int local = 0; local <= stage; local++) {
      code.add(new VarInsnNode(ALOAD, local));
    }
    code.add(standIn("offer", "(" + OBJECT.repeat(stage + 1) + ")Z"))
        .add(new JumpInsnNode(IFNE, done))
        .add(new VarInsnNode(ALOAD, stage))
        .op(ICONST_0)
        .add(new MethodInsnNode(INVOKEVIRTUAL, STAGE, "tryFire", "(I)L" + FUTURE + ";"))
        .op(POP)
        .add(done)
        .op(RETURN)
        .add(original);
    push.instructions.insert(code.instructions());
  }

  /** The stage that is taken goes on the empty stack, where the JDK's code finds it next. */
  private static void closeAround(MethodNode method) {
    int local = method.maxLocals++;
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction.getOpcode() == IRETURN) {
        var done = new LabelNode();
        Code code =
            withThis()
                .add(new VarInsnNode(ALOAD, local))
                .add(standIn("takeStage", "(" + OBJECT + OBJECT + ")" + OBJECT))
                .add(new VarInsnNode(ASTORE, local))
                .add(new VarInsnNode(ALOAD, local))
                .add(new JumpInsnNode(IFNULL, done))
                .add(new VarInsnNode(ALOAD, 0))
                .add(new VarInsnNode(ALOAD, local))
                .add(new TypeInsnNode(CHECKCAST, STAGE))
                .add(new FieldInsnNode(PUTFIELD, FUTURE, "stack", "L" + STAGE + ";"))
                .add(done);
        method.instructions.insertBefore(instruction, code.instructions());
      }
    }
    method.instructions.insert(
        withThis()
            .add(standIn("close", "(" + OBJECT + ")" + OBJECT))
            .add(new VarInsnNode(ASTORE, local))
            .instructions());
  }

  /** The offer finds out whether a source is complete, so a look before it only adds executions. */
  private static void skipFirstLooks(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (!(instruction instanceof FieldInsnNode field && field.name.equals("result"))) {
        continue;
      }
      if (field.getOpcode() != GETFIELD) {
        showFirstOfTwo(method, field, "closeAtOnce", OF_OBJECT);
        continue;
      }
      var look = new LabelNode();
      var done = new LabelNode();
      Code code =
          new Code(0)
              .add(standIn("isOn", "()Z"))
              .add(new JumpInsnNode(IFEQ, look))
              .op(POP)
              .op(ACONST_NULL)
              .add(new JumpInsnNode(GOTO, done))
              .add(look);
      method.instructions.insertBefore(field, code.instructions());
      method.instructions.insert(field, done);
    }
  }

  private static void showFirstOfTwo(
      MethodNode method, AbstractInsnNode user, String name, String descriptor) {
    Code code = new Code(0).op(DUP2).op(POP).add(standIn(name, descriptor));
    method.instructions.insertBefore(user, code.instructions());
  }

  private static Code withThis() {
    return new Code(0).add(new VarInsnNode(ALOAD, 0));
  }

  private static MethodInsnNode standIn(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, HAND_OFF, name, descriptor);
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, Names.FEATURE_HOOKS, name, descriptor);
  }
}
