package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has the JDK's pool and its futures begin with a call of the stand-in {@code CopiedTasks}, in each
 * method that this has a twin of.
 */
final class CopiedTaskRewriter {
  private static final String STAND_IN = Names.STAND_INS + "shortcut/CopiedTasks";
  private static final String PACKAGE = Names.COPY_PREFIX + Substitutes.CONCURRENT;
  private static final Set<String> CLASSES =
      Set.of(
          PACKAGE + "ExecutorService",
          PACKAGE + "AbstractExecutorService",
          PACKAGE + "ThreadPoolExecutor",
          PACKAGE + "FutureTask");
  private static final Set<String> SUBMISSIONS = Set.of("execute", "submit", "invokeAll");

  private CopiedTaskRewriter() {}

  static void prepare(ClassNode node, ClassPath classPath) {
    if (CLASSES.contains(node.name)) {
      ClassInfo standIn = Objects.requireNonNull(classPath.find(STAND_IN));
      for (MethodNode method : node.methods) {
        String descriptor = "(" + Code.OBJECT + method.desc.substring(1);
        if (method.instructions.size() > 0
            && standIn.methods.containsKey(method.name + descriptor)) {
          delegate(method, descriptor);
        }
      }
    }
  }

  private static void delegate(MethodNode method, String descriptor) {
    Code code = new Code(0).load(Code.OBJECT_TYPE, 0);
    if (SUBMISSIONS.contains(method.name)) {
      code.load(Code.OBJECT_TYPE, 1).push(method.desc.contains("/Callable;") ? 1 : 0);
      code.add(call("takes", "(" + Code.OBJECT + Code.OBJECT + "Z)Z"));
    } else {
      code.add(call("has", "(" + Code.OBJECT + ")Z"));
    }
    var ownCode = new LabelNode();
    code.add(new JumpInsnNode(IFEQ, ownCode));
    int slots = 0;
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      code.load(parameter, slots);
      slots += parameter.getSize();
    }
    code.add(call(method.name, descriptor)).op(Type.getReturnType(descriptor).getOpcode(IRETURN));
    method.instructions.insert(code.add(ownCode).instructions());
    method.maxStack += slots + 2;
  }

  private static MethodInsnNode call(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, STAND_IN, name, descriptor);
  }
}
