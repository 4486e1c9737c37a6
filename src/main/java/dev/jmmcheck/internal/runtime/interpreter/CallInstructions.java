package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.link.Linker;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The instructions that call. Each is linked when it first runs. */
final class CallInstructions {
  private final Linker linker;
  private final Interpreter interpreter;
  private final Call.Linking linking;
  private final HashFlow hashes;

  /** Stands on the stack between {@code new} and the call of the constructor. */
  static final class Uninitialized {}

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Link(
      Call call, ValueType[] parameters, @Nullable ValueType result, boolean constructs) {}

  CallInstructions(Linker linker, Interpreter interpreter, Call.Linking linking, HashFlow hashes) {
    this.linker = linker;
    this.interpreter = interpreter;
    this.linking = linking;
    this.hashes = hashes;
  }

  void invoke(Body body, int index, Frame frame) throws Throwable {
    var link = (Link) body.links[index];
    if (link == null) {
      link = link(body, body.instructions[index]);
      body.links[index] = link;
    }
    @Nullable Object[] arguments = new Object[link.parameters.length];
    for (int i = arguments.length - 1; i >= 0; i--) {
      arguments[i] = frame.popBoxed(link.parameters[i]);
    }
    int hashesUsed = hashes.beforeCall(frame, link.parameters);
    Object result = link.call.invoke(arguments);
    hashes.afterCall(frame, link.result, hashesUsed);
    if (link.constructs && arguments[0] instanceof Uninitialized placeholder) {
      frame.replace(placeholder, result);
    } else if (link.result != null) {
      frame.pushBoxed(result, link.result);
    }
  }

  private Link link(Body body, AbstractInsnNode instruction) throws Throwable {
    if (instruction instanceof InvokeDynamicInsnNode dynamic) {
      Call toText =
          linking.link(
              String.class,
              ForeignCall.STRING_VALUE_OF,
              body.newSite(linker, "concat", null, null));
      return new Link(
          DynamicCalls.link(dynamic, body.method.owner, toText),
          Body.parametersOf(dynamic.desc, false),
          Body.resultOf(dynamic.desc),
          false);
    }
    var named = (MethodInsnNode) instruction;
    var kind = ForeignCall.Kind.of(named.getOpcode(), named.name);
    Class<?> owner = body.classNamed(named.owner);
    Call call =
        linking.link(
            owner,
            new ForeignCall(named.owner, named.name, named.desc, kind),
            body.newSite(linker, named.name, null, null));
    boolean constructs = kind == ForeignCall.Kind.NEW;
    return new Link(
        constructs ? constructor(owner, named.desc, call) : call,
        Body.parametersOf(named.desc, kind != ForeignCall.Kind.STATIC),
        Body.resultOf(named.desc),
        constructs);
  }

  /** The JVM cannot run a constructor on an object that exists, so a chained one is interpreted. */
  private Call constructor(Class<?> owner, String descriptor, Call makesObject) {
    ForeignMethod chained =
        Objects.requireNonNull(MethodResolution.resolve(owner, "<init>" + descriptor));
    return arguments -> {
      if (arguments[0] instanceof Uninitialized) {
        return makesObject.invoke(Arrays.copyOfRange(arguments, 1, arguments.length));
      }
      return owner == Object.class ? null : interpreter.run(interpreter.bodyOf(chained), arguments);
    };
  }
}
