package dev.jmmcheck.internal.runtime.resume;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.resume.Dispatch.Target;
import dev.jmmcheck.internal.runtime.resume.MethodCopier.Callee;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** One generation of the engine's copies or of a program's, with a class for each method. */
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

  private final CallGraph seen;
  private final CallGraph linked = new CallGraph();
  private final ClassCode code;
  private final Dispatch dispatch;
  private final Map<MethodRef, String> classNames = new HashMap<>();
  private final Map<String, List<MethodRef>> bySignature = new HashMap<>();
  private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();
  private final Map<List<Object>, CopyLoader> loaders = new HashMap<>();

  private Copies(CallGraph seen, ClassCode code, Set<MethodRef> methods, @Nullable Copies engine) {
    this.seen = seen;
    this.code = code;
    dispatch = new Dispatch(code);
    if (engine != null) {
      classNames.putAll(engine.classNames);
      classes.putAll(engine.classes);
    }
    for (MethodRef method : methods) {
      classNames.put(method, Names.RESUMABLE_PREFIX + "Copy" + classNames.size());
    }
    for (MethodRef method : classNames.keySet()) {
      bySignature.computeIfAbsent(method.signature(), key -> new ArrayList<>()).add(method);
    }
    CopiedFrames.noteCopies();
    for (MethodRef method : methods) {
      define(method);
    }
  }

  static Copies ofEngine(CallGraph seen, ClassCode code) {
    return new Copies(seen, code, seen.callers(), null);
  }

  /** The engine's copies must have all of the engine's methods that have been seen. */
  static Copies ofProgram(CallGraph seen, ClassCode code, Copies engine) {
    Set<MethodRef> methods = new LinkedHashSet<>(Entries.ALL);
    methods.addAll(seen.callers());
    methods.removeIf(MethodRef::isOfEngine);
    return new Copies(seen, code, methods, engine);
  }

  /** Whether the copy of one method calls that of another. */
  boolean links(MethodRef caller, MethodRef callee) {
    return linked.calleesOf(caller).contains(callee);
  }

  MethodHandle handleOf(MethodRef method, MethodType type) {
    Class<?> owner = classes.get(classNameOf(method).replace('/', '.'));
    try {
      return Internals.trustedLookup().findStatic(owner, method.name(), type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(method.name() + " has no copy", e);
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
    // Code with no source passes for the engine's, whose frames every report leaves out.
    Class<?> shown = method.hasSource() ? method.owner() : Forwarders.class;
    ClassLoader parent = method.context().getClassLoader();
    String loaderName = shown.getClassLoader().getName();
    CopyLoader loader =
        loaders.computeIfAbsent(
            List.of(parent, String.valueOf(loaderName)),
            key -> new CopyLoader(loaderName, parent, classes));
    String file = method.hasSource() ? code.outlineOf(shown).sourceFile : null;
    String name = classNameOf(method).replace('/', '.');
    loader.define(name, copier.toClassFile(file), method, copier.constants(), shown.getName());
  }

  private MethodCopier copy(MethodRef method, Reach reach) {
    MethodNode original = Objects.requireNonNull(code.read(method));
    return new MethodCopier(
        method.hasSource() ? method.owner() : Object.class,
        original,
        classNameOf(method),
        call -> reach == Reach.NO_CALLS ? List.of() : calleesOf(call, method, reach),
        type -> code.checkedType(type, method.context()));
  }

  private List<Callee> calleesOf(MethodInsnNode call, MethodRef caller, Reach reach) {
    List<Callee> callees = new ArrayList<>();
    String signature = call.name + call.desc;
    for (MethodRef callee : seen.calleesOf(caller)) {
      if (callee.signature().equals(signature)) {
        add(caller, targetOf(call, caller, callee), callees);
      }
    }
    for (MethodRef copied : bySignature.getOrDefault(signature, List.of())) {
      if (callees.isEmpty() && reach == Reach.DIRECT_CALLS && copied.hasSource()) {
        Target target = dispatch.targetOf(call, caller.context(), copied);
        add(caller, target != null && Dispatch.isDirect(target) ? target : null, callees);
      }
    }
    return callees;
  }

  private @Nullable Target targetOf(MethodInsnNode call, MethodRef caller, MethodRef callee) {
    if (callee.isEntry()) {
      return Entries.standsFor(callee, call) ? new Target(callee, null) : null;
    } else if (caller.isReflective()) {
      // The guard of the forwarder has chosen this method.
      boolean forwards = call.owner.equals(Type.getInternalName(callee.owner()));
      return forwards ? new Target(callee, null) : null;
    }
    return dispatch.targetOf(call, caller.context(), callee);
  }

  private void add(MethodRef caller, @Nullable Target target, List<Callee> callees) {
    // A callee without a guard takes every receiver, so it is the only one.
    if (target != null && (callees.isEmpty() || callees.get(0).guard() != null)) {
      if (target.guard() == null) {
        callees.clear();
      }
      linked.add(caller, target.method());
      callees.add(new Callee(classNameOf(target.method()), target.guard()));
    }
  }

  /** {@link ResumableStacks} and {@link Entries} hold copies that are not generated. */
  private String classNameOf(MethodRef method) {
    String name = classNames.get(method);
    if (name == null && !method.isEntry() && method.owner() != ResumableStacks.class) {
      throw new IllegalStateException(method.name() + " has no copy");
    }
    return name != null ? name : Type.getInternalName(method.owner());
  }
}
