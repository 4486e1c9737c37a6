package dev.jmmcheck.internal.runtime.resume;

import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import dev.jmmcheck.internal.runtime.resume.Dispatch.Target;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** One generation of copies: a class for each method that has been seen to lead to a switch. */
final class Copies {
  /** A larger method needs long jumps. Its copy calls only originals. */
  private static final int MAX_BYTES = Short.MAX_VALUE;

  /** Which calls of a copy go to copies, from the most to the fewest. */
  private enum Reach {
    /** Also those not yet seen that must run a copied method, which saves later generations. */
    DIRECT_CALLS,
    SEEN_CALLS,
    NO_CALLS
  }

  private final SwitchingCalls calls;
  private final ClassCode code;
  private final Dispatch dispatch;
  private final Map<MethodRef, String> classNames = new HashMap<>();
  private final Map<String, List<MethodRef>> bySignature = new HashMap<>();
  private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();
  private final Map<List<Object>, CopyLoader> loaders = new HashMap<>();

  Copies(SwitchingCalls calls) {
    this.calls = calls;
    code = calls.code;
    dispatch = new Dispatch(code);
    for (MethodRef method : calls.callers()) {
      classNames.put(method, "jmm$resumable/Copy" + classNames.size());
      bySignature.computeIfAbsent(method.signature(), key -> new ArrayList<>()).add(method);
    }
  }

  /** Defines the classes, and returns the copy of {@link ResumableStacks#runBody}. */
  MethodHandle root() {
    CopiedFrames.noteCopies();
    calls.callers().forEach(this::define);
    Class<?> root = classes.get(classNameOf(SwitchingCalls.ROOT).replace('/', '.'));
    try {
      return Internals.trustedLookup()
          .findStatic(
              root,
              SwitchingCalls.ROOT.name(),
              MethodType.methodType(Stacks.Stack.class, Stacks.Body.class, SavedStack.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the root of a stack has no copy", e);
    }
  }

  private void define(MethodRef method) {
    MethodCopier copier = copy(method, Reach.DIRECT_CALLS);
    if (copier.size() > ClassCode.MAX_COMPILED_BYTES) {
      copier = copy(method, Reach.SEEN_CALLS);
    }
    if (copier.size() > MAX_BYTES) {
      copier = copy(method, Reach.NO_CALLS);
    }
    // A forwarder passes for a frame of the engine's, which every report leaves out.
    Class<?> shown = method.forwardsTo() == null ? method.owner() : Forwarders.class;
    ClassLoader parent = method.context().getClassLoader();
    String loaderName = shown.getClassLoader().getName();
    CopyLoader loader =
        loaders.computeIfAbsent(
            List.of(parent, String.valueOf(loaderName)),
            key -> new CopyLoader(loaderName, parent, classes));
    String file = method.forwardsTo() == null ? code.outlineOf(shown).sourceFile : null;
    String name = classNameOf(method).replace('/', '.');
    loader.define(name, copier.toClassFile(file), method, copier.constants(), shown.getName());
  }

  private MethodCopier copy(MethodRef method, Reach reach) {
    MethodNode original = Objects.requireNonNull(code.read(method));
    Class<?> owner = method.forwardsTo() == null ? method.owner() : Object.class;
    return new MethodCopier(
        owner,
        original,
        classNameOf(method),
        call -> calleesOf(call, method, reach),
        type -> code.checkedType(type, method.context()));
  }

  private List<MethodCopier.Callee> calleesOf(MethodInsnNode call, MethodRef caller, Reach reach) {
    List<MethodCopier.Callee> callees = new ArrayList<>();
    if (reach == Reach.NO_CALLS) {
      return callees;
    }
    String signature = call.name + call.desc;
    for (MethodRef seen : calls.calleesOf(caller)) {
      if (!seen.signature().equals(signature)) {
        continue;
      }
      if (!caller.isReflective()) {
        add(dispatch.targetOf(call, caller.context(), seen), callees);
      } else if (call.owner.equals(Type.getInternalName(seen.owner()))) {
        // The guard of the forwarder has chosen this method.
        add(new Target(seen, null), callees);
      }
    }
    if (callees.isEmpty() && reach == Reach.DIRECT_CALLS) {
      for (MethodRef copied : bySignature.getOrDefault(signature, List.of())) {
        Target target = dispatch.targetOf(call, caller.context(), copied);
        add(target != null && Dispatch.isDirect(target) ? target : null, callees);
      }
    }
    return callees;
  }

  private void add(@Nullable Target target, List<MethodCopier.Callee> callees) {
    if (target != null) {
      callees.add(new MethodCopier.Callee(classNameOf(target.method()), target.guard()));
    }
  }

  /** The copies of the two methods that make a switch are written by hand. */
  private String classNameOf(MethodRef method) {
    return classNames.getOrDefault(method, Type.getInternalName(ResumableStacks.class));
  }
}
