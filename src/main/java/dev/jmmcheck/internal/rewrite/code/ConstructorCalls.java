package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import java.util.Map;
import org.objectweb.asm.tree.MethodInsnNode;

/** Changes the calls of foreign constructors that would take a value from the machine. */
final class ConstructorCalls {
  private static final Supplied SEED = new Supplied("platform/RandomCalls", "seed", "J");
  private static final Supplied PARENT =
      new Supplied("platform/ClassCalls", "getSystemClassLoader", "Ljava/lang/ClassLoader;");

  /** The constructors that have a variant with one more parameter, which a stand-in supplies. */
  private static final Map<String, Supplied> LAST_ARGUMENTS =
      Map.of(
          "java/lang/ClassLoader()V", PARENT,
          "java/net/URLClassLoader([Ljava/net/URL;)V", PARENT,
          "java/security/SecureClassLoader()V", PARENT,
          "java/util/Random()V", SEED,
          "java/util/SplittableRandom()V", SEED);

  private final MethodContext context;

  private record Supplied(String standIn, String method, String type) {}

  ConstructorCalls(MethodContext context) {
    this.context = context;
  }

  /**
   * Returns true if a stand-in's static method, such as {@code newRandom}, now makes the object.
   *
   * @param ofThis whether it is a constructor's call of its superclass's, which has to stay
   */
  boolean replace(MethodInsnNode call, boolean ofThis) {
    String name = Substitutes.methodsOf(call.owner, context.origin);
    ClassInfo standIn = name == null ? null : context.classPath.find(name);
    String factory = "new" + call.owner.substring(call.owner.lastIndexOf('/') + 1);
    String descriptor = call.desc.replace(")V", ")L" + call.owner + ";");
    if (!ofThis
        && standIn != null
        && !standIn.equals(context.owner)
        && standIn.methods.containsKey(factory + descriptor)) {
      // The object takes the place of the two references that "new" and "dup" have left.
      Code code = context.code().add(new MethodInsnNode(INVOKESTATIC, name, factory, descriptor));
      context.replace(call, code.op(DUP_X2).op(POP).op(POP2));
      return true;
    }
    Supplied last = LAST_ARGUMENTS.get(call.owner + call.desc);
    if (last != null) {
      String owner = Names.STAND_INS + last.standIn;
      context.before(
          call,
          context
              .code()
              .add(new MethodInsnNode(INVOKESTATIC, owner, last.method, "()" + last.type)));
      call.desc = call.desc.replace(")", last.type + ")");
    }
    return false;
  }
}
