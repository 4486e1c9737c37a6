package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.interpreter.MethodResolution;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Turns a call of a foreign lambda into one of the method that it stands for. Its class has no
 * class file, but its constant pool names that method, and its fields are what it has captured.
 */
final class Lambdas {
  private Lambdas() {}

  static Callee calleeOf(ForeignMethod method, Call.Linking linking) {
    ForeignMethod body = bodyOf(method.owner);
    if (body == null) {
      return (arguments, from) -> from.leaveToJvm(arguments);
    }
    List<Field> captured = new ArrayList<>();
    for (Field field : method.owner.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        captured.add(Internals.opened(field));
      }
    }
    // They are called arg$1, arg$2 and so on.
    captured.sort(
        Comparator.comparingInt(
            field -> Integer.parseInt(field.getName().substring("arg$".length()))));
    ForeignCall.Kind kind =
        body.isConstructor()
            ? ForeignCall.Kind.NEW
            : body.is(Modifier.STATIC) ? ForeignCall.Kind.STATIC : ForeignCall.Kind.VIRTUAL;
    Class<?>[] types =
        (kind.hasReceiver() ? body.type().insertParameterTypes(0, body.owner) : body.type())
            .parameterArray();
    var call = new ForeignCall(Type.getInternalName(body.owner), body.name, body.descriptor, kind);
    return new Callee() {
      private @Nullable Call linked;

      @Override
      public @Nullable Object call(@Nullable Object[] arguments, CallSite from) throws Throwable {
        @Nullable Object[] passed = new Object[types.length];
        for (int i = 0; i < passed.length; i++) {
          Object value =
              i < captured.size()
                  ? captured.get(i).get(arguments[0])
                  : arguments[i - captured.size() + 1];
          passed[i] =
              types[i].isPrimitive() ? JvmChecks.nonNull(value) : JvmChecks.cast(value, types[i]);
        }
        if (linked == null) {
          linked = linking.link(body.owner, call, from.site);
        }
        return linked.invoke(passed);
      }
    };
  }

  /** Null if the lambda calls only what boxes and unboxes. */
  private static @Nullable ForeignMethod bodyOf(Class<?> lambda) {
    try {
      Object pool =
          Internals.opened(Class.class.getDeclaredMethod("getConstantPool")).invoke(lambda);
      Method tagAt = Internals.opened(pool.getClass().getMethod("getTagAt", int.class));
      Method memberAt =
          Internals.opened(pool.getClass().getMethod("getMemberRefInfoAt", int.class));
      int size = (Integer) Internals.opened(pool.getClass().getMethod("getSize")).invoke(pool);
      for (int index = 1; index < size; index++) {
        if (tagAt.invoke(pool, index).toString().endsWith("METHODREF")) {
          var member = (String[]) memberAt.invoke(pool, index);
          if (!isScaffolding(member[0], member[1])) {
            return MethodResolution.resolve(
                ForeignMethod.classNamed(member[0], lambda), member[1] + member[2]);
          }
        }
      }
      return null;
    } catch (ReflectiveOperationException e) {
      throw new Refusal(
          "a lambda of " + lambda.getNestHost().getName() + " cannot be checked on this JVM", e);
    }
  }

  private static boolean isScaffolding(String owner, String name) {
    boolean ofBox =
        owner.matches("java/lang/(Boolean|Byte|Character|Double|Float|Integer|Long|Number|Short)");
    return owner.contains("$$Lambda")
        || (ofBox && (name.equals("valueOf") || name.endsWith("Value")))
        || (name.equals("<init>")
            && owner.matches(
                "java/(lang/Object|lang/invoke/SerializedLambda|io/NotSerializableException)"));
  }
}
