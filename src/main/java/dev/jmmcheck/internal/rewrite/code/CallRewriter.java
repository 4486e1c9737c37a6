package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.ACC_ANNOTATION;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.POP;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.Attempt;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import java.util.Arrays;
import java.util.Set;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Sorts calls into accesses, calls that the engine takes over, foreign calls and ordinary ones. */
final class CallRewriter {
  private static final Set<String> OBJECT_METHODS =
      Set.of(
          "<init>",
          "getClass",
          "hashCode",
          "equals",
          "toString",
          "clone",
          "finalize",
          "wait",
          "notify",
          "notifyAll");

  private static final String METHOD_HANDLE = "java/lang/invoke/MethodHandle";

  private final MethodContext context;
  private final ConstructorCalls constructors;
  private final AtomicCalls atomics;
  private final ForeignCallRewriter foreign;

  CallRewriter(MethodContext context) {
    this.context = context;
    constructors = new ConstructorCalls(context);
    atomics = new AtomicCalls(context);
    foreign = new ForeignCallRewriter(context);
  }

  void rewrite(InvokeDynamicInsnNode call) {
    String bootstrap = call.bsm.getOwner();
    if (bootstrap.equals("java/lang/invoke/StringConcatFactory")) {
      foreign.rewriteConcatenation(call);

    } else if (bootstrap.equals("java/lang/runtime/SwitchBootstraps")) {
      guardEnumLabels(call);
    } else if (bootstrap.equals("org/agrona/UnsafeApi") && call.name.equals("arrayBaseOffset")) {
      // It links to Unsafe's method of that name, whose result is an int or a long by the JDK.
      var direct =
          new MethodInsnNode(INVOKEVIRTUAL, Names.UNSAFE, call.name, "(Ljava/lang/Class;)I");
      context.replace(call, context.code().add(direct));
    } else if (!bootstrap.equals("java/lang/invoke/LambdaMetafactory")) {
      context.refuse(
          call, "invokedynamic by " + bootstrap.replace('/', '.'), "what it calls is not known");
    } else if (context.origin == Origin.USER) {
      // A lambda's class cannot be given a hashCode, and listeners are kept in hash sets.
      int hash = (context.owner.name + context.method.name + context.line).hashCode();
      context.after(
          call, context.code().op(DUP).push(hash).callHook("madeLambda", "(" + OBJECT + "I)V"));
    }
  }

  /** Has a constant handle end in rewritten code, like one that a lookup gives. */
  void rewriteHandleConstant(LdcInsnNode load) {
    String type = "L" + METHOD_HANDLE + ";";
    var call =
        new MethodInsnNode(INVOKESTATIC, Names.HANDLE_HOOKS, "rewritten", "(" + type + ")" + type);
    context.after(load, context.code().add(call));
  }

  /**
   * Rewrites a call.
   *
   * @param ofThis whether a constructor makes it on the object being made
   */
  void rewrite(MethodInsnNode call, boolean ofThis) {
    if (call.owner.equals(Names.PROBE)) {
      call.owner = Names.PROBE_HOOKS;
    }
    ClassInfo named =
        context.classPath.find(call.owner.startsWith("[") ? Names.OBJECT : call.owner);
    // The JVM reports a missing class if the call is ever made.
    if (named == null || Names.isEngineClass(call.owner)) {
      return;
    }
    if (call.owner.equals(METHOD_HANDLE) && call.name.matches("invoke|invokeExact")) {
      // Every handle that the scenario can get ends in rewritten code.
      if (call.name.equals("invoke")) {
        showCollection(call);
      }
      return;
    }
    if (!named.rewritten) {
      passTime(call);
      if (call.name.equals("<init>") && constructors.replace(call, ofThis)) {
        return;
      }
    }
    String signature = call.name + call.desc;
    ClassInfo target = named.resolveMethod(signature);
    Access access = AtomicCalls.accessOf(call, target);
    if (access != null) {
      atomics.rewrite(call, target, access);
      return;
    }
    if (takeOver(call, target) || redirect(call, target) || refuseIfMissing(call, named, target)) {
      return;
    }
    markAttempt(call, target);
    renewConstants(call, target);
    DelegatedAccesses.rewriteIfOne(context, call, target);
    if (!target.rewritten) {
      foreign.rewrite(call, target, ofThis);
    } else if ((target.methods.getOrDefault(signature, 0) & ACC_NATIVE) != 0) {
      context.refuse(
          call,
          describe(target, call),
          "it is a native method; put a Java class in its place for the check");
    }
  }

  /** Lets a stand-in exchange the handle, in case the call makes it collect its arguments. */
  private void showCollection(MethodInsnNode call) {
    Type[] types = Type.getArgumentTypes(call.desc);
    String handle = "L" + METHOD_HANDLE + ";";
    String descriptor = "(" + handle + "Ljava/lang/invoke/MethodType;)" + handle;
    Code code = context.code();
    int[] locals = code.spill(types);
    code.add(new LdcInsnNode(Type.getMethodType(call.desc)));
    code.add(
        new MethodInsnNode(
            INVOKESTATIC, Names.STAND_INS + "platform/HandleCalls", "calledAs", descriptor));
    for (int i = 0; i < types.length; i++) {
      code.load(types[i], locals[i]);
    }
    context.before(call, code);
  }

  /** The JVM looks up the constants of a pattern switch once, and keeps them. */
  private void guardEnumLabels(InvokeDynamicInsnNode call) {
    if (call.name.equals("enumSwitch")
        || Arrays.stream(call.bsmArgs).anyMatch(ConstantDynamic.class::isInstance)) {
      context.before(
          call,
          context
              .code()
              .op(DUP2)
              .op(POP)
              .push(context.site("switch"))
              .callHook("switchOn", "(" + OBJECT + "I)V"));
    }
  }

  /** Turns a call that would read the machine's clock into the variant that is told the time. */
  private void passTime(MethodInsnNode call) {
    boolean date = call.owner.equals("java/util/Date") && call.name.equals("<init>");
    boolean now = call.owner.startsWith("java/time/") && call.name.equals("now");
    String time = date ? "J" : "Ljava/time/Clock;";
    String parameters = call.desc.substring(0, call.desc.indexOf(')') + 1);
    if (((date || now) && parameters.equals("()"))
        || (now && parameters.equals("(Ljava/time/ZoneId;)"))) {
      String name =
          date ? "currentTimeMillis" : parameters.equals("()") ? "systemDefaultZone" : "system";
      String owner = Names.STAND_INS + (date ? "time/SystemCalls" : "time/StandInClock");
      context.before(
          call,
          context.code().add(new MethodInsnNode(INVOKESTATIC, owner, name, parameters + time)));
      call.desc = "(" + time + ")" + call.desc.substring(parameters.length());
    }
  }

  /** The JDK keeps an annotation's values, but each execution may make an enum's constants anew. */
  private void renewConstants(MethodInsnNode call, ClassInfo target) {
    Type result = Type.getReturnType(call.desc);
    Type element = result.getSort() == Type.ARRAY ? result.getElementType() : result;
    if ((target.access & ACC_ANNOTATION) != 0 && element.getSort() == Type.OBJECT) {
      ClassInfo type = context.classPath.find(element.getInternalName());
      if (type != null && type.rewritten && type.isSubtypeOf("java/lang/Enum")) {
        Code code = context.code().callHook("currentConstants", "(" + OBJECT + ")" + OBJECT);
        context.after(call, code.fromHookValue(result));
      }
    }
  }

  /** A stand-in has only the methods that are modelled. */
  private boolean refuseIfMissing(MethodInsnNode call, ClassInfo named, ClassInfo target) {
    ClassInfo standIn = named.standIn();
    boolean missing =
        call.name.equals("<init>")
            ? !named.methods.containsKey(call.name + call.desc)
            : target.name.equals(Names.OBJECT) && !OBJECT_METHODS.contains(call.name);
    if (standIn == null || !missing) {
      return false;
    }
    context.refuse(call, describe(standIn, call), "it is not modelled");
    return true;
  }

  private void markAttempt(MethodInsnNode call, ClassInfo target) {
    // ExecutorService.close waits in a loop of its own.
    boolean mayLoop = context.origin == Origin.USER || context.method.name.equals("close");
    Attempt attempt =
        mayLoop && call.getOpcode() != INVOKESTATIC ? Attempt.of(target, call.name) : null;
    if (attempt == null) {
      return;
    }
    Type result = Type.getReturnType(call.desc);
    boolean tries = attempt.mayFail();
    boolean returnsInt =
        result.equals(Type.BOOLEAN_TYPE)
            || (result.equals(Type.INT_TYPE) && call.name.equals("drainTo"));
    if (tries && !returnsInt && !Code.isReference(result)) {
      return;
    }
    context.before(call, context.code().showReceiver(call, attempt.ordinal(), "beginAttempt"));
    String shown = tries && !returnsInt ? OBJECT : "I";
    context.after(
        call, context.code().op(tries ? DUP : ICONST_0).callHook("endAttempt", "(" + shown + ")V"));
  }

  /** Hands to a hook a call that the engine must make, or see the result of, itself. */
  private boolean takeOver(MethodInsnNode call, ClassInfo target) {
    String method = (call.owner.equals(Names.UNSAFE) ? call.owner : target.name) + "." + call.name;
    boolean hashes =
        !target.rewritten
            && (call.name + call.desc).equals("hashCode()I")
            && call.getOpcode() != INVOKESPECIAL
            && !target.name.equals("java/lang/String");
    switch (hashes ? "java/lang/Object.hashCode" : method) {
      case "dev/jmmcheck/memory/Threads.run" -> replaceByHook(call, "runThreads");
      case "dev/jmmcheck/memory/Threads.copies" -> replaceByHook(call, "runCopies");
      case "dev/jmmcheck/Outcomes.record" -> replaceByHook(call, "recordOutcome");
      case "dev/jmmcheck/States.predicate" -> replaceByHook(call, "namePredicate");
      case "java/lang/System.arraycopy" -> replaceByHook(call, "arraycopy");
      case "java/lang/System.identityHashCode" ->
          context.replace(call, context.code().hook("identityHash", call.desc));
      case "java/lang/Object.clone" -> {
        Code copied = context.code().op(DUP_X1).push(context.site("clone"));
        context.before(call, context.code().op(DUP));
        context.after(call, copied.hook("cloned", "(" + OBJECT + OBJECT + "I)V"));
      }
      case "java/lang/Object.hashCode", "java/lang/Enum.hashCode" -> {
        if (call.getOpcode() == INVOKESPECIAL) {
          context.replace(call, context.code().hook("identityHash", "(" + OBJECT + ")I"));
        } else {
          Code code =
              context
                  .code()
                  .push(
                      context.site(
                          new ForeignCall(
                              Names.OBJECT, call.name, call.desc, ForeignCall.Kind.VIRTUAL)));
          context.replace(call, code.hook("hashCodeOf", "(" + OBJECT + "I)I"));
        }
      }
      case Names.ATOMICS + "AtomicLong.VMSupportsCS8" ->
          context.replace(call, context.code().push(1));
      case Names.UNSAFE + ".arrayBaseOffset" -> {
        // The JDK's own Unsafe gives a long since JDK 25.
        if (call.desc.endsWith("J")) {
          call.desc = call.desc.replace(")J", ")I");
          context.after(call, context.code().op(I2L));
        }
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private void replaceByHook(MethodInsnNode call, String hook) {
    Code code = context.code().push(context.site(call.name));
    context.replace(call, code.hook(hook, call.desc.replace(")", "I)")));
  }

  /** Points a call at the stand-in's method of that name, unless the stand-in itself is calling. */
  private boolean redirect(MethodInsnNode call, ClassInfo target) {
    boolean ofObject = OBJECT_METHODS.contains(call.name) && !target.rewritten;
    return redirect(call, target.name) || (ofObject && redirect(call, Names.OBJECT));
  }

  private boolean redirect(MethodInsnNode call, String owner) {
    String name = Substitutes.methodsOf(Names.original(owner).replace('.', '/'), context.origin);
    ClassInfo standIn = name == null ? null : context.classPath.find(name);
    if (standIn == null || standIn.equals(context.owner) || Names.isRenamed(owner)) {
      return false;
    }
    String receiver = Type.getObjectType(owner).getDescriptor();
    String descriptor =
        call.getOpcode() == INVOKESTATIC ? call.desc : "(" + receiver + call.desc.substring(1);
    if (!standIn.methods.containsKey(call.name + descriptor)) {
      return false;
    }
    call.setOpcode(INVOKESTATIC);
    call.owner = standIn.name;
    call.desc = descriptor;
    call.itf = false;
    return true;
  }

  private static String describe(ClassInfo owner, MethodInsnNode call) {
    String type = Names.original(owner.binaryName());
    return call.name.equals("<init>") ? "new " + type : type + "." + call.name;
  }
}
