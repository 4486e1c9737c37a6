package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.LCONST_0;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.flow.Loop;
import dev.jmmcheck.internal.rewrite.flow.RetryTest;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.Retry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Tells the engine, just before an atomic load or a compare-and-set of the user's, which results
 * lead straight back to the start of the try, with the live locals as they were there.
 */
final class RetryMarker {
  private static final String SPIN = Names.REMAPPER.map(Names.MEMORY + "Spin");

  private final MethodContext context;
  private final Flow flow;
  private final UnusedLoads unused;

  /** By the start of each kind of try, the local that says when it began. */
  private final Map<Integer, Integer> marks;

  /**
   * Must follow the loops' rewriting.
   *
   * @param loopMarks the locals that hold what the hook at each loop's head has returned
   * @param isCondition whether the method is one of the {@link #conditionsIn}
   */
  RetryMarker(
      MethodContext context, Flow flow, Map<Integer, Integer> loopMarks, boolean isCondition) {
    this.context = context;
    this.flow = flow;
    unused = new UnusedLoads(flow);
    marks = context.origin == Origin.USER ? new HashMap<>(loopMarks) : new HashMap<>();
    if (isCondition && context.origin == Origin.USER) {
      int mark = context.reserveLocal(2);
      marks.put(RetryTest.CONDITION, mark);
      context.method.instructions.insert(
          context.code().hook("tryMark", "()J").store(Type.LONG_TYPE, mark).instructions());
    }
  }

  /** The lambdas of a class that are made only to be handed to {@code Spin.until}. */
  static Set<MethodNode> conditionsIn(ClassNode node) {
    Set<String> conditions = new HashSet<>();
    Set<String> others = new HashSet<>();
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof InvokeDynamicInsnNode made
            && made.bsmArgs.length > 1
            && made.bsmArgs[1] instanceof Handle body
            && body.getOwner().equals(node.name)) {
          (isSpunOn(made) ? conditions : others).add(body.getName());
        } else if (instruction instanceof MethodInsnNode call && call.name.startsWith("lambda$")) {
          others.add(call.name);
        }
      }
    }
    conditions.removeAll(others);
    Set<MethodNode> found = new HashSet<>();
    for (MethodNode method : node.methods) {
      if ((method.access & ACC_SYNTHETIC) != 0
          && method.name.startsWith("lambda$")
          && conditions.contains(method.name)) {
        found.add(method);
      }
    }
    return found;
  }

  /** Has an instruction rewritten, and marks it if that makes it an access with such a test. */
  void rewrite(int index, Runnable rewriting) {
    AbstractInsnNode instruction = flow.instructions[index];
    Type type = marks.isEmpty() ? null : resultOf(instruction);
    if (type == null) {
      rewriting.run();
      unused.noteOther(index);
      return;
    }
    var start = new LabelNode();
    context.method.instructions.insertBefore(instruction, start);
    int earlier = context.lastAccessSite();
    rewriting.run();
    int site = context.lastAccessSite();
    RetryTest test = site == earlier ? null : testOf(index, context.accessAt(site), type);
    if (test != null) {
      unused.noteUse(test.compared() instanceof VarInsnNode local ? local.var : -1);
      context.after(start, announce(test, type, site));
    }
    context.method.instructions.remove(start);
    if (site != earlier && isAtomicLoad(context.accessAt(site))) {
      unused.noteAtomicLoad(index, site);
    } else {
      unused.noteOther(index);
    }
  }

  /** Is told of an instruction that is rewritten in another way. */
  void noteOther(int index) {
    unused.noteOther(index);
  }

  private static boolean isAtomicLoad(Access access) {
    return access.kind() == EventKind.READ
        && access.update() == Update.NONE
        && access.mode() != Mode.PLAIN;
  }

  private @Nullable RetryTest testOf(int index, Access access, Type type) {
    if (access.kind() != EventKind.READ || access.mode() == Mode.PLAIN) {
      return null;
    }
    if (access.update().compares() && access.answer() == Access.Answer.SUCCESS) {
      boolean unconverted = type.getSort() == Type.BOOLEAN || type.getSort() == Type.VOID;
      return unconverted ? RetryTest.ofFalse(flow, index, head -> startsTry(head, index)) : null;
    }
    if ((access.update() != Update.NONE && !access.update().compares())
        || !isExact(flow.instructions[index], type)) {
      return null;
    }
    RetryTest test = RetryTest.of(flow, index, false, head -> startsTry(head, index));
    if (access.update().compares()) {
      return test;
    }
    test = test != null ? test : RetryTest.of(flow, index, true, head -> startsTry(head, index));
    return test != null && test.compared() != null ? test : null;
  }

  private boolean startsTry(int head, int access) {
    return marks.containsKey(head)
        && (head == RetryTest.CONDITION || Loop.at(flow, head).startsAfreshBefore(access));
  }

  private Code announce(RetryTest test, Type type, int site) {
    Code code = context.code().load(Type.LONG_TYPE, marks.getOrDefault(test.head(), 0));
    AbstractInsnNode compared = test.compared();
    Retry retry = test.ifEqual() ? Retry.IF_EQUAL : Retry.UNLESS_EQUAL;
    if (compared == null) {
      retry = Retry.ON_FAILURE;
      code.op(LCONST_0).op(ACONST_NULL);
    } else if (Code.isReference(type)) {
      code.op(LCONST_0).add(compared.clone(Map.of()));
    } else {
      code.add(compared.clone(Map.of())).toHookValue(type).op(ACONST_NULL);
    }
    return code.push(Code.isReference(type) ? 1 : 0)
        .push(retry.ordinal())
        .push(unused.firstSiteOr(site))
        .push(site)
        .hook("mayRetry", "(JJ" + OBJECT + "ZIII)V");
  }

  /** Whether the code gets the variable's value as it is, with no cast that could fail. */
  private static boolean isExact(AbstractInsnNode access, Type type) {
    if (access instanceof MethodInsnNode call && call.owner.equals(Names.UNSAFE)) {
      return false;
    }
    return switch (type.getSort()) {
      case Type.VOID, Type.BOOLEAN, Type.INT, Type.LONG -> true;
      case Type.OBJECT, Type.ARRAY ->
          access instanceof FieldInsnNode || type.equals(Code.OBJECT_TYPE);
      default -> false;
    };
  }

  private static @Nullable Type resultOf(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return Type.getReturnType(call.desc);
    }
    return instruction instanceof FieldInsnNode field ? Type.getType(field.desc) : null;
  }

  private static boolean isSpunOn(InvokeDynamicInsnNode made) {
    AbstractInsnNode next = made.getNext();
    while (next != null && next.getOpcode() < 0) {
      next = next.getNext();
    }
    return next instanceof MethodInsnNode call
        && call.owner.equals(SPIN)
        && call.name.equals("until");
  }
}
