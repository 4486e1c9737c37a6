package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT_TYPE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.flow.LocalBuilders;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Rewrites a method's code: its shape here, and its accesses, calls and loops by delegation. */
final class MethodRewriter {
  private final MethodContext context;
  private final MethodNode method;
  private final ClassInfo owner;
  private final AccessRewriter accesses;
  private final CallRewriter calls;
  private boolean constructed;
  private boolean freezes;

  MethodRewriter(MethodContext context) {
    this.context = context;
    method = context.method;
    owner = context.owner;
    accesses = new AccessRewriter(context);
    calls = new CallRewriter(context);
    constructed = !method.name.equals("<init>");
  }

  /** Rewrites it, given whether it is one of {@link RetryMarker#conditionsIn}. */
  void rewrite(boolean isCondition) {
    if ((method.access & ACC_SYNCHRONIZED) != 0) {
      spellOutMonitor();
    }
    var flow = new Flow(owner.name, method);
    var origins = new OriginMarker(context, flow);
    var loops = new LoopRewriter(context, flow);
    var finder = new RepeatedWriteFinder(context.classPath, flow);
    BitSet repeatedWrites = finder.find();
    var skippedWrites = new SkippedWriteGuard(context, flow, finder.beforeWrites());
    BitSet onLocalBuilders = LocalBuilders.in(flow);
    loops.rewrite();
    var retries = new RetryMarker(context, flow, loops.marks, isCondition);
    context.line = firstLine();
    int entrySite = context.site("<clinit>");
    for (int i = 0; i < flow.instructions.length; i++) {
      if (context.marksOrigins && flow.frame(i) != null) {
        origins.mark(flow, i);
      }
      if (flow.instructions[i] instanceof LineNumberNode number) {
        context.line = number.line;
      } else if (onLocalBuilders.get(i)) {
        ForeignCallRewriter.rewriteOnLocalBuilder(context, (MethodInsnNode) flow.instructions[i]);
        retries.noteOther(i);
      } else if (flow.frame(i) != null) {
        context.atRepeatedWrite = repeatedWrites.get(i);
        int index = i;
        retries.rewrite(i, () -> rewriteInstruction(flow, index));
      }
    }
    skippedWrites.addHandler();
    guardHandlers();
    method.tryCatchBlocks.addAll(0, context.innermostBlocks);
    boolean usesClass = (method.access & ACC_STATIC) != 0 || method.name.equals("<init>");
    if (usesClass && owner.needsInitialization() && !method.name.equals("<clinit>")) {
      method.instructions.insert(
          context
              .code()
              .push(context.classId())
              .push(entrySite)
              .hook("use", "(II)V")
              .instructions());
    }
  }

  private void rewriteInstruction(Flow flow, int index) {
    AbstractInsnNode instruction = flow.instructions[index];
    int opcode = instruction.getOpcode();
    if (instruction instanceof FieldInsnNode field) {
      // The JVM lets no hook see an object before its superclass's constructor has run.
      if (constructed || opcode != PUTFIELD || !flow.isThis(index, 1)) {
        accesses.rewriteField(field);
      }
    } else if (instruction instanceof MethodInsnNode call) {
      if (call.name.equals("<init>")) {
        rewriteConstruction(call, flow.isThis(index, Type.getArgumentCount(call.desc)));
      } else {
        TimedCallMarker.mark(context, call);
        calls.rewrite(call, false);
      }
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      calls.rewrite(call);
    } else if (instruction instanceof LdcInsnNode load && load.cst instanceof Handle) {
      calls.rewriteHandleConstant(load);
    } else if (instruction instanceof LdcInsnNode load
        && load.cst instanceof ConstantDynamic made
        && made.getDescriptor().startsWith("Ljava/lang/invoke/")) {
      context.refuse(load, "a dynamic constant of java.lang.invoke", "what it calls is not known");
    } else if (opcode == MONITORENTER || opcode == MONITOREXIT) {
      String name = opcode == MONITORENTER ? "lock" : "unlock";
      context.replace(
          instruction, context.code().push(context.site(name)).hook(name, "(" + OBJECT + "I)V"));
    } else if (opcode == NEWARRAY || opcode == ANEWARRAY || opcode == MULTIANEWARRAY) {
      announce(instruction, variableAssignedAfter(instruction));

    } else if (opcode == RETURN && freezes) {
      context.before(
          instruction,
          context
              .code()
              .load(OBJECT_TYPE, 0)
              .push(context.classId())
              .hook("freeze", "(" + OBJECT + "I)V"));
    } else {
      accesses.rewriteIfElement(instruction);
    }
  }

  private void rewriteConstruction(MethodInsnNode call, boolean ofThis) {
    if (ofThis) {
      constructed = true;
      boolean ofSuperclass = !call.owner.equals(owner.name);
      freezes =
          ofSuperclass
              && owner.fields.stream().anyMatch(field -> field.isFinal() && !field.isStatic());
      if (ofSuperclass && owner.root().equals(owner)) {
        Code code = context.code().load(OBJECT_TYPE, 0);
        context.after(call, code.push(context.site("")).hook("created", "(" + OBJECT + "I)V"));
      }
    } else {

      ClassInfo type = context.classPath.find(call.owner);
      String variable = variableAssignedAfter(call);
      boolean foreign = type != null && !type.rewritten;
      boolean nameless = Names.origin(call.owner) != Origin.USER && !variable.isEmpty();
      if (foreign ? !Audit.isValue(call.owner) : nameless) {
        announce(call, variable);
      }
    }
    calls.rewrite(call, ofThis);
  }

  /** Shows the engine the new object on the stack, and the variable that reports call it by. */
  private void announce(AbstractInsnNode allocation, String variable) {
    Code code = context.code().op(DUP).push(context.site(variable));
    context.after(allocation, code.hook("created", "(" + OBJECT + "I)V"));
  }

  /** The name of the first local that the statement assigns, looking past an array's elements. */
  private String variableAssignedAfter(AbstractInsnNode allocation) {
    AbstractInsnNode next = allocation.getNext();
    boolean hasElements = !(allocation instanceof MethodInsnNode) && next.getOpcode() == DUP;
    while (hasElements && next != null && next.getOpcode() != ASTORE) {
      next = next instanceof LabelNode ? null : next.getNext();
    }
    if (!(next instanceof VarInsnNode store) || store.getOpcode() != ASTORE) {
      return "";
    }
    LocalVariableNode variable = variableStartingAt(store);
    return variable == null ? "" : variable.name;
  }

  private @Nullable LocalVariableNode variableStartingAt(VarInsnNode store) {
    if (method.localVariables != null) {
      for (LocalVariableNode variable : method.localVariables) {
        if (variable.index == store.var && variable.start.equals(store.getNext())) {
          return variable;
        }
      }
    }
    return null;
  }

  /**
   * Sends every exception past a hook that no try block covers, so that an execution that is being
   * ended leaves each method at once, whatever it catches.
   */
  private void guardHandlers() {
    Map<LabelNode, LabelNode> guards = new HashMap<>();
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      block.handler = guards.computeIfAbsent(block.handler, this::addGuard);
    }
  }

  private LabelNode addGuard(LabelNode handler) {
    var guard = new LabelNode();
    Code code = context.code().add(guard).op(DUP).hook("caught", "(Ljava/lang/Throwable;)V");
    method.instructions.add(code.add(new JumpInsnNode(GOTO, handler)).instructions());
    return guard;
  }

  private void spellOutMonitor() {
    method.access &= ~ACC_SYNCHRONIZED;
    int monitor = context.reserveLocal(1);
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN) {
        context.before(instruction, context.code().load(OBJECT_TYPE, monitor).op(MONITOREXIT));
      }
    }
    var start = new LabelNode();
    var end = new LabelNode();
    Code entry = context.code();
    if ((method.access & ACC_STATIC) != 0) {
      entry.add(new LdcInsnNode(Type.getObjectType(owner.name)));
    } else {
      entry.load(OBJECT_TYPE, 0);
    }
    entry.op(DUP).store(OBJECT_TYPE, monitor).op(MONITORENTER).add(start);
    method.instructions.insert(entry.instructions());
    Code handler = context.code().add(end).load(OBJECT_TYPE, monitor).op(MONITOREXIT).op(ATHROW);
    method.instructions.add(handler.instructions());
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, end, end, null));
    method.maxStack += 2;
  }

  private int firstLine() {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof LineNumberNode number) {
        return number.line;
      }
    }
    return 0;
  }
}
