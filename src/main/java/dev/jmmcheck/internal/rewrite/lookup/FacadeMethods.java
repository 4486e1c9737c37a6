package dev.jmmcheck.internal.rewrite.lookup;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.LoggingClasses;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Makes a stand-in implement a logging interface, in whatever version the class path has. Each
 * method passes its name, a letter for each parameter's type and its arguments to {@code call}.
 */
public final class FacadeMethods {
  /** The descriptor of {@code call}. */
  public static final String CALL =
      "(Ljava/lang/String;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/Object;";

  /** By a type's simple name; see {@code Facade}. */
  private static final Map<String, Character> LETTERS =
      Map.of(
          "Level", 'L',
          "Marker", 'K',
          "String", 'S',
          "Throwable", 'T',
          "Object[]", 'A',
          "Supplier", 'U',
          "MessageSupplier", 'U',
          "Supplier[]", 'V',
          "StackTraceElement", 'E',
          "MessageFactory", 'F');

  private FacadeMethods() {}

  static void addTo(ClassNode node, ClassPath classPath) {
    String name = LoggingClasses.INTERFACES.get(node.name);
    ClassInfo implemented = name == null ? null : classPath.find(name);
    if (implemented == null) {
      return;
    }
    node.interfaces.add(implemented.name);
    Set<String> signatures = new TreeSet<>();
    collect(implemented, signatures);
    for (String signature : signatures) {
      int split = signature.indexOf('(');
      var method =
          new MethodNode(
              ACC_PUBLIC, signature.substring(0, split), signature.substring(split), null, null);
      method.visitVarInsn(ALOAD, 0);
      forward(method, method, INVOKEVIRTUAL, node.name, "call");
      method.maxLocals = Type.getArgumentsAndReturnSizes(method.desc) >> 2;
      node.methods.add(method);
    }
  }

  /** Adds to {@code code} what passes a call of {@code method} on, and returns its result. */
  public static void forward(
      MethodNode method, MethodNode code, int opcode, String owner, String target) {
    var letters = new StringBuilder();
    for (Type parameter : Type.getArgumentTypes(method.desc)) {
      String type = parameter.getClassName();
      letters.append(LETTERS.getOrDefault(type.substring(type.lastIndexOf('.') + 1), 'O'));
    }
    var generator = new GeneratorAdapter(code, method.access, method.name, method.desc);
    generator.push(method.name);
    generator.push(letters.toString());
    generator.loadArgArray();
    code.visitMethodInsn(opcode, owner, target, CALL, false);
    if (Type.getReturnType(method.desc).getSort() != Type.VOID) {
      generator.unbox(Type.getReturnType(method.desc));
    }
    generator.returnValue();
    method.maxStack = Math.max(method.maxStack, 8);
  }

  /** SLF4J's default methods lead to its abstract ones, while Log4j's do nothing. */
  private static void collect(ClassInfo type, Set<String> signatures) {
    boolean keepsDefaults = type.name.startsWith("org/slf4j/");
    type.methods.forEach(
        (signature, access) -> {
          if ((access & (ACC_STATIC | ACC_PRIVATE)) == 0
              && (!keepsDefaults || (access & ACC_ABSTRACT) != 0)) {
            signatures.add(signature);
          }
        });
    type.interfaces.forEach(parent -> collect(parent, signatures));
  }
}
