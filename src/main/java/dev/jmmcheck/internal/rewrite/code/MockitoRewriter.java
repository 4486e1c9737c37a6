package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Map;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Has Mockito choose those of its own plug-ins that define no class: it then mocks an interface
 * with a proxy. Any other mock is refused.
 */
final class MockitoRewriter {
  private static final String INTERNAL = "org.mockito.internal.";
  private static final String PROXY_MAKER = INTERNAL + "creation.proxy.ProxyMockMaker";
  private static final Map<String, String> PLUG_INS =
      Map.of(
          INTERNAL + "creation.bytebuddy.InlineByteBuddyMockMaker", PROXY_MAKER,
          INTERNAL + "creation.bytebuddy.ByteBuddyMockMaker", PROXY_MAKER,
          INTERNAL + "util.reflection.ModuleMemberAccessor",
              INTERNAL + "util.reflection.ReflectionMemberAccessor");

  private MockitoRewriter() {}

  static void prepare(ClassNode node, ClassPath classPath) {
    if (!node.name.startsWith("org/mockito/internal/")) {
      return;
    }
    for (MethodNode method : node.methods) {
      if (node.name.endsWith("/DefaultMockitoPlugins")) {
        choosePlugIns(method);
      }
      switch (node.name.substring(node.name.lastIndexOf('/') + 1) + "." + method.name) {
        case "DefaultMockitoPlugins.<clinit>" -> {
          if (classPath.find(PROXY_MAKER.replace('.', '/')) == null) {
            method.instructions.insert(standIn("refuseVersion", "()V"));
          }
        }
        case "ProxyMockMaker.isTypeMockable" -> guard(method, "requireInterface", 1);
        case "MockUtil.createStaticMock", "MockUtil.createConstructionMock" ->
            guard(method, "refuseInlineMock", 0);
        case "VerificationOverTimeImpl.verify" -> waitInsteadOfPolling(method);
        default -> {}
      }
    }
  }

  private static void choosePlugIns(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof LdcInsnNode load && load.cst instanceof String name) {
        load.cst = PLUG_INS.getOrDefault(name, name);
      }
    }
  }

  private static void waitInsteadOfPolling(MethodNode verify) {
    var polls = new LabelNode();
    var code = new InsnList();
    code.add(new VarInsnNode(ALOAD, 0));
    code.add(new VarInsnNode(ALOAD, 1));
    code.add(standIn("verifyWithin", "(" + Code.OBJECT + Code.OBJECT + ")Z"));
    code.add(new JumpInsnNode(IFEQ, polls));
    code.add(new InsnNode(RETURN));
    code.add(polls);
    verify.instructions.insert(code);
    verify.maxStack = Math.max(verify.maxStack, 2);
  }

  private static void guard(MethodNode method, String name, int localOfType) {
    var code = new InsnList();
    code.add(new VarInsnNode(ALOAD, localOfType));
    code.add(standIn(name, "(Ljava/lang/Class;)V"));
    method.instructions.insert(code);
    method.maxStack = Math.max(method.maxStack, 1);
  }

  private static MethodInsnNode standIn(String name, String descriptor) {
    return new MethodInsnNode(
        INVOKESTATIC, Names.STAND_INS + "platform/MockitoCalls", name, descriptor);
  }
}
