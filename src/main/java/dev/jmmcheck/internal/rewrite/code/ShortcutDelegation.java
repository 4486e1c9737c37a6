package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has one of the JDK's synchronisers or pools pass its calls on to a shortcut.
 *
 * <p>Its constructor asks {@code Shortcuts.of} for one, which may be null. Each method then begins
 * with a call of the shortcut's public method of the same signature or, if there is none, of its
 * {@code giveUp}. The object keeps its class, so a subclass overrides and calls {@code super} as it
 * does on the JDK. The field is in no outline, so its accesses are not rewritten.
 */
final class ShortcutDelegation {
  private static final String SHORTCUTS = Names.STAND_INS + "shortcut/Shortcuts";

  /** A shortcut's class, and the methods whose own code runs beside it. */
  private record Row(String shortcut, String ownCode) {}

  /** These always run as they are, and do not tell a replay whether there are shortcuts. */
  private static final String UNTOUCHED =
      "isFair|get(Core|Maximum)PoolSize|getKeepAliveTime|[gs]et(ThreadFactory|RejectedExecutionHandler)"
          + "|[gs]etState|compareAndSetState|isHeldExclusively|owns|isOwnedBy";

  private static final Row QUEUE =
      new Row(
          "ShortcutQueue",
          "try(Acquire|Release)(Shared)?|hasWaiters|getWaitQueueLength|getWaitingThreads");
  private static final Row CONDITION = new Row("QueuedCondition", "");

  private static final Map<String, Row> ROWS =
      Map.ofEntries(
          Map.entry("CountDownLatch", new Row("ShortcutLatch", "")),
          Map.entry("Exchanger", new Row("ShortcutExchanger", "")),
          Map.entry("Semaphore", new Row("ShortcutSemaphore", "")),
          Map.entry(
              "ThreadPoolExecutor",
              new Row(
                  "ShortcutPool",
                  "getQueue|purge|reject|(before|after)Execute|terminated|onShutdown")),
          Map.entry("locks/AbstractQueuedSynchronizer", QUEUE),
          Map.entry("locks/AbstractQueuedSynchronizer$ConditionObject", CONDITION),
          Map.entry("locks/AbstractQueuedLongSynchronizer", QUEUE),
          Map.entry("locks/AbstractQueuedLongSynchronizer$ConditionObject", CONDITION),
          Map.entry("locks/ReentrantLock", new Row("ShortcutLock", "")),
          Map.entry(
              "locks/ReentrantReadWriteLock",
              new Row("ShortcutReadWriteLock", "readLock|writeLock")),
          Map.entry(
              "locks/ReentrantReadWriteLock$ReadLock",
              new Row("ShortcutReadWriteLock$Reading", "")),
          Map.entry(
              "locks/ReentrantReadWriteLock$WriteLock",
              new Row("ShortcutReadWriteLock$Writing", "")),
          Map.entry("locks/StampedLock", new Row("ShortcutStampedLock", ".*")));

  private final ClassNode node;
  private final ClassInfo shortcut;
  private final String ownCode;
  private final String fieldType;

  private ShortcutDelegation(ClassNode node, ClassInfo shortcut, String ownCode) {
    this.node = node;
    this.shortcut = shortcut;
    this.ownCode = ownCode;
    fieldType = "L" + shortcut.name + ";";
  }

  static void addTo(ClassNode copy, ClassPath classPath) {
    Row row = ROWS.get(copy.name.substring((Names.COPY_PREFIX + Substitutes.CONCURRENT).length()));
    if (row != null) {
      ClassInfo shortcut = classPath.find(Names.STAND_INS + "shortcut/" + row.shortcut);
      new ShortcutDelegation(copy, Objects.requireNonNull(shortcut), row.ownCode).add();
    }
  }

  private void add() {
    int access = ACC_PRIVATE | ACC_TRANSIENT | ACC_SYNTHETIC;
    node.fields.add(new FieldNode(access, Names.SHORTCUT_FIELD, fieldType, null, null));
    for (MethodNode method : node.methods) {
      if (method.name.equals("<init>")) {
        makeShortcut(method);
      } else if ((method.access & (ACC_STATIC | ACC_PRIVATE | ACC_ABSTRACT | ACC_BRIDGE)) == 0
          && !method.name.matches(UNTOUCHED)) {
        delegate(method);
      }
    }
  }

  /** It comes first, since the constructor may make further objects that share the shortcut. */
  private void makeShortcut(MethodNode constructor) {
    for (AbstractInsnNode instruction : constructor.instructions) {
      if (instruction instanceof MethodInsnNode call && call.name.equals("<init>")) {
        if (call.owner.equals(node.superName)) {
          String parameters = constructor.desc.substring(1, constructor.desc.indexOf(')'));
          String descriptor = "(L" + node.name + ";" + parameters + ")" + fieldType;
          Code code = new Code(0).load(Code.OBJECT_TYPE, 0).load(Code.OBJECT_TYPE, 0);
          loadArguments(code, constructor, constructor.desc);
          code.add(new MethodInsnNode(INVOKESTATIC, SHORTCUTS, "of", descriptor));
          constructor.instructions.insert(call, code.add(field(PUTFIELD)).instructions());
        }
        return;
      }
    }
  }

  private void delegate(MethodNode method) {
    String descriptor = descriptorInShortcut(method);
    Code code = new Code(0);
    if (descriptor != null || !method.name.matches(ownCode)) {
      var none = new LabelNode();
      code.load(Code.OBJECT_TYPE, 0).add(field(GETFIELD)).add(new JumpInsnNode(IFNULL, none));
      code.load(Code.OBJECT_TYPE, 0).add(field(GETFIELD));
      if (descriptor == null) {
        code.add(new MethodInsnNode(INVOKEVIRTUAL, shortcut.name, "giveUp", "()V"));
      } else {
        loadArguments(code, method, descriptor);
        code.add(new MethodInsnNode(INVOKEVIRTUAL, shortcut.name, method.name, descriptor));
        code.op(Type.getReturnType(descriptor).getOpcode(IRETURN));
      }
      code.add(none);
    }
    if (shortcut.methods.containsKey("noteOwnCode(" + Code.OBJECT + ")V")) {
      code.load(Code.OBJECT_TYPE, 0);
      code.add(
          new MethodInsnNode(INVOKESTATIC, shortcut.name, "noteOwnCode", "(" + Code.OBJECT + ")V"));
    }
    method.instructions.insert(code.instructions());
    method.maxStack++;
  }

  /** One shortcut serves the synchronisers whose state is an int, and those where it is a long. */
  private @Nullable String descriptorInShortcut(MethodNode method) {
    for (String descriptor : new String[] {method.desc, method.desc.replace("(I", "(J")}) {
      if ((shortcut.methods.getOrDefault(method.name + descriptor, 0) & ACC_PUBLIC) != 0) {
        return descriptor;
      }
    }
    return null;
  }

  private static void loadArguments(Code code, MethodNode method, String descriptor) {
    Type[] given = Type.getArgumentTypes(method.desc);
    Type[] wanted = Type.getArgumentTypes(descriptor);
    int slots = 1;
    for (int i = 0; i < given.length; i++) {
      code.load(given[i], slots);
      if (!given[i].equals(wanted[i])) {
        code.op(I2L);
      }
      slots += given[i].getSize();
    }
    method.maxStack += slots + 1;
  }

  private FieldInsnNode field(int opcode) {
    return new FieldInsnNode(opcode, node.name, Names.SHORTCUT_FIELD, fieldType);
  }
}
