package dev.jmmcheck.internal.runtime.foreign;

import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_PUTFIELD;
import static org.objectweb.asm.Opcodes.H_PUTSTATIC;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;

/**
 * Exchanges each direct method handle for one that ends in rewritten code. The JVM can then run it,
 * and whatever is combined from it, with no access or call out of the engine's sight.
 */
public final class DirectHandles {
  private final Linker linker;
  private final Termination termination;
  private final Finals finals;
  private final Call.Linking linking;

  /** Each execution looks its handles up again, and gets the same ones. */
  private final Map<List<Object>, MethodHandle> exchanged = new HashMap<>();

  private final IdentityHashMap<MethodHandle, MethodHandle> originals = new IdentityHashMap<>();
  private final Map<List<Object>, CallSite> lambdaFactories = new HashMap<>();

  public DirectHandles(
      Linker linker, Termination termination, Finals finals, Call.Linking linking) {
    this.linker = linker;
    this.termination = termination;
    this.finals = finals;
    this.linking = linking;
  }

  /** Whether the JVM's own call of a class's method does all that a rewritten call would. */
  static boolean isUsers(Class<?> owner) {
    return Program.hasDefined(owner)
        && Names.origin(owner.getName()) == Origin.USER
        && !owner.isAnnotation()
        && !owner.getPackageName().equals("dev.jmmcheck");
  }

  /** Whether any class of the scenario could call the member. */
  static boolean isPublic(Class<?> owner, int modifiers, Program program) {
    return Modifier.isPublic(modifiers)
        && (Program.hasDefined(owner) || Modifier.isPublic(owner.getModifiers()))
        && (owner.isArray() || program.outline(owner) != null)
        && owner.getModule().isExported(owner.getPackageName());
  }

  /** A handle of the same type that makes the access or the call as rewritten code would. */
  public MethodHandle rewritten(MethodHandle direct) throws ReflectiveOperationException {
    MethodHandleInfo member = Internals.trustedLookup().revealDirect(direct);
    List<Object> key =
        List.of(
            member.getDeclaringClass(),
            member.getReferenceKind(),
            member.getName(),
            member.getMethodType(),
            direct.type());
    MethodHandle known = exchanged.get(key);
    if (known == null) {
      known =
          member.getReferenceKind() <= H_PUTSTATIC ? access(direct, member) : call(direct, member);
      known = known.withVarargs(direct.isVarargsCollector());
      exchanged.put(key, known);
      originals.put(known, direct);
    }
    return known;
  }

  /** The handle that the JDK gave, if this one has taken its place. */
  public MethodHandle original(MethodHandle handle) {
    return originals.getOrDefault(handle, handle);
  }

  /** A handle that loads or stores an element, as its type says. */
  public MethodHandle ofElements(MethodType type) throws ReflectiveOperationException {
    return handleOf(linker.program.trampoline(null, type));
  }

  /** A handle that calls an access method of the {@code VarHandle} that it is given first. */
  public MethodHandle ofAccessMethod(String name, MethodType type)
      throws ReflectiveOperationException {
    String descriptor = type.dropParameterTypes(0, 1).toMethodDescriptorString();
    var method =
        new Handle(H_INVOKEVIRTUAL, Type.getInternalName(VarHandle.class), name, descriptor, false);
    return handleOf(linker.program.trampoline(method, type));
  }

  /** The call sites that {@code LambdaMetafactory} has made, each of which has cost a class. */
  public Map<List<Object>, CallSite> lambdaFactories() {
    return lambdaFactories;
  }

  private MethodHandle access(MethodHandle direct, MethodHandleInfo field)
      throws ReflectiveOperationException {
    Class<?> owner = field.getDeclaringClass();
    boolean isFinal = Modifier.isFinal(field.getModifiers());
    boolean writes = field.getReferenceKind() >= H_PUTFIELD;
    ClassInfo outline = linker.program.outline(owner);
    if (outline == null
        || field.getName().equals(Names.SHADOW_FIELD)
        || (isFinal && !outline.isRewritten())) {
      if (writes) {
        throw refuse(field, "it changes a final field of a class that is not rewritten");
      }
      return direct;
    } else if (isFinal && writes) {
      finals.requirePlain(linker.field(Objects.requireNonNull(outline.findField(field.getName()))));
    }
    MethodType type = direct.type();
    String descriptor = (writes ? type.lastParameterType() : type.returnType()).descriptorString();
    var named =
        new Handle(field.getReferenceKind(), outline.name, field.getName(), descriptor, false);
    return handleOf(linker.program.trampoline(named, type));
  }

  private MethodHandle call(MethodHandle direct, MethodHandleInfo method)
      throws ReflectiveOperationException {
    Class<?> declaring = method.getDeclaringClass();
    int kind = method.getReferenceKind();
    String descriptor = method.getMethodType().toMethodDescriptorString();
    // The JVM says that a class declares the default methods that it inherits.
    ClassInfo outline = linker.program.outline(declaring);
    boolean rewritten =
        Program.hasDefined(declaring)
            && (outline == null || outline.overrides(method.getName() + descriptor));
    if (Program.hasDefined(declaring) && Modifier.isNative(method.getModifiers())) {
      throw refuse(method, "it is a native method; put a Java class in its place for the check");
    } else if ((rewritten && isUsers(declaring))
        || (declaring == MethodHandles.class && method.getName().equals("lookup"))) {
      return direct;
    }
    if (declaring == VarHandle.class && Modifier.isNative(method.getModifiers())) {
      return ofAccessMethod(method.getName(), direct.type());
    }
    boolean virtual = kind == H_INVOKEVIRTUAL || kind == H_INVOKEINTERFACE;
    Class<?> owner = declaring;
    if (virtual
        && (!isPublic(declaring, Modifier.PUBLIC, linker.program)
            || direct.type().parameterType(0).isArray())) {
      owner = direct.type().parameterType(0);
    }
    if (kind != H_INVOKESPECIAL && isPublic(owner, method.getModifiers(), linker.program)) {
      int tag = !virtual ? kind : owner.isInterface() ? H_INVOKEINTERFACE : H_INVOKEVIRTUAL;
      var named =
          new Handle(
              tag, Type.getInternalName(owner), method.getName(), descriptor, owner.isInterface());
      return handleOf(linker.program.trampoline(named, direct.type()));
    } else if (rewritten) {
      return direct;
    }
    ForeignCall.Kind how =
        switch (kind) {
          case H_INVOKESTATIC -> ForeignCall.Kind.STATIC;
          case H_INVOKESPECIAL -> ForeignCall.Kind.SPECIAL;
          case H_NEWINVOKESPECIAL -> ForeignCall.Kind.NEW;
          default -> ForeignCall.Kind.VIRTUAL;
        };
    var call = new ForeignCall(Type.getInternalName(declaring), method.getName(), descriptor, how);
    return byEngine(declaring, call, direct.type());
  }

  /** For a foreign method that the JVM would not let a trampoline call. */
  private MethodHandle byEngine(Class<?> owner, ForeignCall call, MethodType type)
      throws ReflectiveOperationException {
    Call linked =
        linking.link(
            owner, call, linker.foreignSite(owner, call.name(), call.name(), null, null, null));
    return Internals.trustedLookup()
        .findVirtual(Call.class, "invoke", MethodType.methodType(Object.class, Object[].class))
        .bindTo(linked)
        .asCollector(Object[].class, type.parameterCount())
        .asType(type);
  }

  private static MethodHandle handleOf(Method trampoline) throws ReflectiveOperationException {
    return Internals.trustedLookup().unreflect(trampoline);
  }

  private Error refuse(MethodHandleInfo member, String reason) {
    return termination.refuse(
        linker.engineSite("lookup"),
        "a MethodHandle of %s.%s cannot be checked: %s"
            .formatted(Names.typeName(member.getDeclaringClass()), member.getName(), reason));
  }
}
