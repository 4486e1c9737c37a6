package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IOR;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Ties Awaitility 4 to {@code AwaitilityPolls}. A version of another shape runs as it is. */
final class AwaitilityRewriter {
  private static final String CORE = "org/awaitility/core/";
  private static final String AWAITER = CORE + "ConditionAwaiter";
  private static final String SETTINGS = CORE + "ConditionSettings";
  private static final String RESULT = CORE + "ConditionEvaluationResult";
  private static final String POLLS = Names.STAND_INS + "thread/AwaitilityPolls";
  private static final String DURATION = "Ljava/time/Duration;";
  private static final String FAIL_FAST = "()L" + CORE + "FailFastCondition;";
  private static final Set<String> LAST_POLL = Set.of("lastResult", "lastExceptionMessage");

  private AwaitilityRewriter() {}

  static boolean isAwaitility(String className) {
    return className.startsWith("org/awaitility/");
  }

  /**
   * What a poll keeps for the message of a time-out is no change, so the engine does not see it.
   */
  static boolean keepsLastPoll(FieldInsnNode field) {
    return field.owner.startsWith(CORE) && LAST_POLL.contains(field.name);
  }

  static void prepare(ClassPath classPath, ClassNode node) {
    ClassInfo settings = node.name.startsWith(AWAITER) ? classPath.find(SETTINGS) : null;
    if (settings == null || !settings.methods.containsKey("getMaxWaitTime()" + DURATION)) {
      return;
    }
    for (MethodNode method : node.methods) {
      if (node.name.equals(AWAITER) && method.name.equals("await")) {
        prepareWait(method);
      } else if ((method.name + method.desc).equals("call()L" + RESULT + ";")) {
        preparePoll(node, method, settings.methods);
      }
    }
  }

  private static void prepareWait(MethodNode method) {
    int polls = method.maxLocals++;
    String elapsed = "elapsedInLoop";
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (!(instruction instanceof MethodInsnNode call)) {
        continue;
      }
      if (call.name.equals("existInCP")) {
        // It would ask the JVM for deadlocks among the real threads.
        method.instructions.insert(call, new Code(0).op(POP).op(ICONST_0).instructions());
      } else if (call.name.equals("getUninterruptibly") && call.desc.contains(DURATION + ")")) {
        method.instructions.insertBefore(call, adjust("waitFor", polls));
      } else if (call.name.equals("calculateConditionEvaluationDuration")) {
        method.instructions.insert(call, adjust(elapsed, polls));
        elapsed = "elapsedInAll";
      }
    }
    Code entry = new Code(0).add(new VarInsnNode(ALOAD, 0));
    entry.add(new FieldInsnNode(GETFIELD, AWAITER, "conditionSettings", "L" + SETTINGS + ";"));
    entry.add(maxWait());
    entry.add(polls("begin", "(" + DURATION + ")L" + POLLS + ";"));
    method.instructions.insert(entry.store(Code.OBJECT_TYPE, polls).instructions());
    method.maxStack += 2;
  }

  /** Passes the duration on the stack through a method of the stand-in. */
  private static InsnList adjust(String name, int polls) {
    return new Code(0)
        .load(Code.OBJECT_TYPE, polls)
        .add(polls(name, "(" + DURATION + "L" + POLLS + ";)" + DURATION))
        .instructions();
  }

  /** Turns the poll's evaluation into a loop, in a timed call of its own. */
  private static void preparePoll(ClassNode node, MethodNode method, Map<String, Integer> getters) {
    AbstractInsnNode getter = null;
    for (AbstractInsnNode instruction : method.instructions) {
      if ((instruction instanceof MethodInsnNode call && call.desc.endsWith(")L" + SETTINGS + ";"))
          || (instruction instanceof FieldInsnNode field && field.desc.contains(SETTINGS))) {
        getter = instruction;
      }
    }
    if (getter == null) {
      return;
    }
    int settings = method.maxLocals++;
    var head = new LabelNode();
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction.getOpcode() == ARETURN) {
        boolean mayFailFast = getters.containsKey("getFailFastCondition" + FAIL_FAST);
        method.instructions.insertBefore(
            instruction, repeatAt(head, settings, mayFailFast).instructions());
      }
    }
    Code entry = new Code(0).add(new VarInsnNode(ALOAD, 0));
    entry.add(new FieldInsnNode(GETFIELD, node.name, "this$0", "L" + AWAITER + ";"));
    entry.add(getter.clone(Map.of())).op(DUP).store(Code.OBJECT_TYPE, settings).add(maxWait());
    entry.add(new LdcInsnNode(Type.getObjectType(node.name))).push(-1);
    String descriptor = "(" + DURATION + "Ljava/lang/Class;I)V";
    entry.add(new MethodInsnNode(INVOKESTATIC, Names.GUARD_HOOKS, "enter", descriptor)).add(head);
    method.instructions.insert(entry.instructions());
    method.maxStack += 4;
  }

  /** Awaitility's own loop has to evaluate a fail-fast condition before each poll. */
  private static Code repeatAt(LabelNode head, int settings, boolean mayFailFast) {
    Code code = new Code(0).op(DUP).op(DUP);
    code.add(new MethodInsnNode(INVOKEVIRTUAL, RESULT, "isSuccessful", "()Z")).op(SWAP);
    code.add(new MethodInsnNode(INVOKEVIRTUAL, RESULT, "hasThrowable", "()Z")).op(IOR);
    if (mayFailFast) {
      var none = new LabelNode();
      code.load(Code.OBJECT_TYPE, settings);
      code.add(new MethodInsnNode(INVOKEVIRTUAL, SETTINGS, "getFailFastCondition", FAIL_FAST));
      code.add(new JumpInsnNode(IFNULL, none)).op(ICONST_1).op(IOR).add(none);
    }
    var end = new LabelNode();
    code.load(Code.OBJECT_TYPE, settings).add(maxWait());
    code.add(polls("repeats", "(Z" + DURATION + ")Z")).add(new JumpInsnNode(IFEQ, end));
    return code.op(POP).add(new JumpInsnNode(GOTO, head)).add(end);
  }

  private static MethodInsnNode maxWait() {
    return new MethodInsnNode(INVOKEVIRTUAL, SETTINGS, "getMaxWaitTime", "()" + DURATION);
  }

  private static MethodInsnNode polls(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, POLLS, name, descriptor);
  }
}
