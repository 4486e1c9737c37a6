package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Finds out whether a method could tell its receiver from another with the same field values. */
public final class ReceiverUses {
  private final ClassPath classPath;
  private final ClassInfo type;
  private final Set<String> methodsSeen = new HashSet<>();
  private final List<FieldRef> fieldsRead = new ArrayList<>();

  private ReceiverUses(ClassPath classPath, ClassInfo type) {
    this.classPath = classPath;
    this.type = type;
  }

  /**
   * The fields that a method reads of a receiver of this class, or null if it may do anything else
   * with it. Calls without arguments on the receiver are followed.
   */
  public static @Nullable List<FieldRef> fieldsRead(
      ClassPath classPath, ClassInfo type, String nameAndDescriptor) {
    var uses = new ReceiverUses(classPath, type);
    return uses.onlyReads(type, nameAndDescriptor) ? uses.fieldsRead : null;
  }

  private boolean onlyReads(ClassInfo from, String nameAndDescriptor) {
    ClassInfo owner = from.resolveMethod(nameAndDescriptor);
    if (!owner.rewritten) {
      return false;
    } else if (!methodsSeen.add(owner.name + "." + nameAndDescriptor)) {
      return true;
    }
    int flags = ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES;
    for (MethodNode method : classPath.parse(owner.name, flags).methods) {
      if ((method.name + method.desc).equals(nameAndDescriptor)) {
        return (method.access & (ACC_SYNCHRONIZED | ACC_NATIVE | ACC_ABSTRACT)) == 0
            && onlyReads(method);
      }
    }
    return false;
  }

  private boolean onlyReads(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof VarInsnNode local
          && local.var == 0
          && (local.getOpcode() != ALOAD || !isRead(local.getNext()))) {
        return false;
      }
    }
    return true;
  }

  private boolean isRead(@Nullable AbstractInsnNode use) {
    if (use instanceof FieldInsnNode access && access.getOpcode() == GETFIELD) {
      ClassInfo owner = classPath.find(access.owner);
      FieldRef field = owner == null ? null : owner.findField(access.name);
      return field != null && fieldsRead.add(field);
    }
    if (use instanceof MethodInsnNode call
        && call.getOpcode() != INVOKESTATIC
        && call.desc.startsWith("()")) {
      ClassInfo named = classPath.find(call.owner);
      String method = call.name + call.desc;
      // Whether the call is dispatched depends on the method's access, so both must do.
      return named != null
          && onlyReads(named, method)
          && (call.getOpcode() == INVOKESPECIAL || onlyReads(type, method));
    }
    return false;
  }
}
