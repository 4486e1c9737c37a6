package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.L2I;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Has a copy of a JDK class implement its interface in {@code Owners}, where the rules are. */
final class OwnerAccess {
  private static final Map<String, String> INTERFACES =
      Map.of(
          "ScheduledThreadPoolExecutor$DelayedWorkQueue", "TimerQueue",
          "ThreadPoolExecutor", "Pool",
          "locks/AbstractQueuedSynchronizer", "Synchronizer",
          "locks/AbstractQueuedLongSynchronizer", "Synchronizer",
          "locks/ReentrantReadWriteLock", "ReadWrite",
          "locks/StampedLock", "Stamped");

  private OwnerAccess() {}

  static void addTo(ClassNode copy, ClassPath classPath) {
    String simple =
        INTERFACES.get(copy.name.substring((Names.COPY_PREFIX + Substitutes.CONCURRENT).length()));
    if (simple == null) {
      return;
    }
    String name = Names.STAND_INS + "shortcut/Owners$" + simple;
    copy.interfaces.add(name);
    for (String signature :
        new TreeSet<>(Objects.requireNonNull(classPath.find(name)).methods.keySet())) {
      int parameters = signature.indexOf('(');
      copy.methods.add(
          implement(copy, signature.substring(0, parameters), signature.substring(parameters)));
    }
  }

  private static MethodNode implement(ClassNode copy, String name, String descriptor) {
    String member = name.replaceFirst("^[a-z]+", "");
    String target = Character.toLowerCase(member.charAt(0)) + member.substring(1);
    Type result = Type.getReturnType(descriptor);
    Code code = new Code(0).load(Code.OBJECT_TYPE, 0);
    int slots = 1;
    if (name.startsWith("field")) {
      String field = target.equals("shortcut") ? Names.SHORTCUT_FIELD : target;
      code.add(new FieldInsnNode(GETFIELD, copy.name, field, result.getDescriptor()));
    } else {
      Type[] given = Type.getArgumentTypes(descriptor);
      MethodNode called = find(copy, target, given.length);
      for (int i = 0; i < given.length; i++) {
        code.load(given[i], slots);
        if (!given[i].equals(Type.getArgumentTypes(called.desc)[i])) {
          code.op(L2I);
        }
        slots += given[i].getSize();
      }
      int opcode = name.startsWith("own") ? INVOKESPECIAL : INVOKEVIRTUAL;
      code.add(new MethodInsnNode(opcode, copy.name, target, called.desc));
      if (!result.equals(Type.getReturnType(called.desc))) {
        code.op(I2L);
      }
    }
    var method =
        new MethodNode(ACC_PUBLIC | ACC_FINAL | ACC_SYNTHETIC, name, descriptor, null, null);
    method.instructions = code.op(result.getOpcode(IRETURN)).instructions();
    method.visitMaxs(slots + 2, slots);
    return method;
  }

  private static MethodNode find(ClassNode copy, String name, int parameters) {
    return copy.methods.stream()
        .filter(method -> method.name.equals(name))
        .filter(method -> Type.getArgumentCount(method.desc) == parameters)
        .findFirst()
        .orElseThrow(() -> new LinkageError("this JDK's " + copy.name + " lacks " + name));
  }
}
