package dev.jmmcheck.internal.jpf.desugar;

import java.lang.invoke.LambdaMetafactory;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Writes the class of a lambda or a method reference, as {@link LambdaMetafactory} would. */
final class Lambdas {
  private static final Map<Type, Type> BOXES =
      Map.of(
          Type.BOOLEAN_TYPE, Type.getType(Boolean.class),
          Type.BYTE_TYPE, Type.getType(Byte.class),
          Type.SHORT_TYPE, Type.getType(Short.class),
          Type.CHAR_TYPE, Type.getType(Character.class),
          Type.INT_TYPE, Type.getType(Integer.class),
          Type.LONG_TYPE, Type.getType(Long.class),
          Type.FLOAT_TYPE, Type.getType(Float.class),
          Type.DOUBLE_TYPE, Type.getType(Double.class));

  private Lambdas() {}

  static Type boxOf(Type primitive) {
    return BOXES.getOrDefault(primitive, primitive);
  }

  static void write(Helper helper, Method factory, String name, Object[] constants) {
    Set<String> interfaces =
        new LinkedHashSet<>(List.of(factory.getReturnType().getInternalName()));
    Set<Type> signatures = new LinkedHashSet<>(List.of((Type) constants[0]));
    int flags = constants.length > 3 ? (Integer) constants[3] : 0;
    int next = 4;
    if ((flags & LambdaMetafactory.FLAG_SERIALIZABLE) != 0) {
      interfaces.add("java/io/Serializable");
    }
    if ((flags & LambdaMetafactory.FLAG_MARKERS) != 0) {
      for (int left = (Integer) constants[next++]; left > 0; left--) {
        interfaces.add(((Type) constants[next++]).getInternalName());
      }
    }
    if ((flags & LambdaMetafactory.FLAG_BRIDGES) != 0) {
      for (int left = (Integer) constants[next++]; left > 0; left--) {
        signatures.add((Type) constants[next++]);
      }
    }
    helper.begin(interfaces.toArray(new String[0]));
    writeFactory(helper, factory);
    for (Type signature : signatures) {
      GeneratorAdapter code = helper.method(0, new Method(name, signature.getDescriptor()));
      forward(code, helper, factory.getArgumentTypes(), (Handle) constants[1], (Type) constants[2]);
    }
  }

  private static void writeFactory(Helper helper, Method factory) {
    Type[] captured = factory.getArgumentTypes();
    var constructor = new Method("<init>", Type.VOID_TYPE, captured);
    GeneratorAdapter code = helper.method(0, constructor);
    for (int i = 0; i < captured.length; i++) {
      helper.finalField(0, "captured" + i, captured[i]);
      code.loadThis();
      code.loadArg(i);
      code.putField(helper.type(), "captured" + i, captured[i]);
    }
    finish(code);

    boolean single = captured.length == 0;
    code = helper.method(Opcodes.ACC_STATIC, single ? new Method("<clinit>", "()V") : factory);
    code.newInstance(helper.type());
    code.dup();
    if (!single) {
      code.loadArgs();
    }
    code.invokeConstructor(helper.type(), constructor);
    if (single) {
      helper.finalField(Opcodes.ACC_STATIC, "INSTANCE", helper.type());
      code.putStatic(helper.type(), "INSTANCE", helper.type());
      finish(code);
      code = helper.method(Opcodes.ACC_STATIC, factory);
      code.getStatic(helper.type(), "INSTANCE", helper.type());
    }
    finish(code);
  }

  private static void forward(
      GeneratorAdapter code, Helper helper, Type[] captured, Handle target, Type instantiated) {
    Type owner = Type.getObjectType(target.getOwner());
    boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
    int receivers = constructs || target.getTag() == Opcodes.H_INVOKESTATIC ? 0 : 1;
    if (constructs) {
      code.newInstance(owner);
      code.dup();
    }
    for (int i = 0; i < captured.length; i++) {
      code.loadThis();
      code.getField(helper.type(), "captured" + i, captured[i]);
    }
    Type[] given = instantiated.getArgumentTypes();
    Type[] wanted = Type.getArgumentTypes(target.getDesc());
    for (int i = 0; i < given.length; i++) {
      int parameter = captured.length + i - receivers;
      code.loadArg(i);
      convert(code, code.getArgumentTypes()[i], given[i]);
      convert(code, given[i], parameter < 0 ? owner : wanted[parameter]);
    }
    code.visitMethodInsn(
        opcodeOf(target),
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    // Returning discards a result that is not wanted.
    if (code.getReturnType().getSort() != Type.VOID) {
      Type result = constructs ? owner : Type.getReturnType(target.getDesc());
      convert(code, result, instantiated.getReturnType());
    }
    finish(code);
  }

  private static int opcodeOf(Handle target) {
    return switch (target.getTag()) {
      case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
      case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
      case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
      default -> Opcodes.INVOKESPECIAL;
    };
  }

  private static void convert(GeneratorAdapter code, Type from, Type to) {
    if (from.equals(to)) {
      return;
    }
    if (BOXES.containsKey(from) && BOXES.containsKey(to)) {
      code.cast(from, to);
    } else if (BOXES.containsKey(from)) {
      code.valueOf(from);
    } else if (BOXES.containsKey(to)) {
      Type held =
          BOXES.keySet().stream().filter(type -> boxOf(type).equals(from)).findAny().orElse(to);
      code.unbox(held);
      code.cast(held, to);
    } else {
      code.checkCast(to);
    }
  }

  private static void finish(GeneratorAdapter code) {
    code.returnValue();
    code.endMethod();
  }
}
