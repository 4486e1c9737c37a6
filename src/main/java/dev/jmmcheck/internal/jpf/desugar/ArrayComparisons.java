package dev.jmmcheck.internal.jpf.desugar;

import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Makes the JDK compare arrays by their elements. It would use offsets that JPF gets wrong. */
final class ArrayComparisons {
  private ArrayComparisons() {}

  static void replaceIn(ClassNode type) {
    if (type.name.equals("jdk/internal/util/ArraysSupport")) {
      type.methods.replaceAll(method -> method.name.equals("mismatch") ? asLoop(method) : method);
    }
  }

  /** The parameters are two arrays, each with or without a first index, and a length. */
  private static MethodNode asLoop(MethodNode original) {
    var method = new MethodNode(original.access, original.name, original.desc, null, null);
    var code = new GeneratorAdapter(method, method.access, method.name, method.desc);
    int count = code.getArgumentTypes().length;
    Type element = code.getArgumentTypes()[0].getElementType();
    int index = code.newLocal(Type.INT_TYPE);
    Label differs = code.newLabel();
    Label equal = code.newLabel();
    code.push(0);
    code.storeLocal(index);
    Label head = code.mark();
    code.loadLocal(index);
    code.loadArg(count - 1);
    code.ifICmp(GeneratorAdapter.GE, equal);
    for (int array : new int[] {0, count / 2}) {
      code.loadArg(array);
      code.loadLocal(index);
      if (count > 3) {
        code.loadArg(array + 1);
        code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
      }
      code.arrayLoad(element);
    }
    code.invokeStatic(
        Lambdas.boxOf(element),
        new Method("compare", Type.INT_TYPE, new Type[] {element, element}));
    code.ifZCmp(GeneratorAdapter.NE, differs);
    code.iinc(index, 1);
    code.goTo(head);
    code.mark(equal);
    code.push(-1);
    code.returnValue();
    code.mark(differs);
    code.loadLocal(index);
    code.returnValue();
    method.visitMaxs(5, count + 1);
    return method;
  }
}
