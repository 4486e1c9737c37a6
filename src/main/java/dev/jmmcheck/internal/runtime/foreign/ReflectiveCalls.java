package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.ClassesByName;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.objects.Variables;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes a use of a {@code Field}, a {@code Method} or a {@code Constructor} the access or the call
 * that it stands for. The JDK's own code checks the caller's access and the arguments.
 */
public final class ReflectiveCalls {
  private static final String TYPED = "[gs]et(Boolean|Byte|Short|Char|Int|Long|Float|Double)?";
  private static final long CONSTRUCTOR_ROOT =
      RawMemory.JVM.objectFieldOffset(Constructor.class, "root");

  private final Linker linker;
  private final ClassesByName classes;
  private final Finals finals;
  private final Termination termination;
  private final Memory memory;
  private final Addresses addresses;
  private final Variables variables;
  private final Map<List<Object>, LinkedSite> sites = new HashMap<>();

  public ReflectiveCalls(
      Linker linker,
      Termination termination,
      Finals finals,
      Memory memory,
      Addresses addresses,
      Variables variables,
      ClassesByName classes) {
    this.classes = classes;
    this.linker = linker;
    this.finals = finals;
    this.termination = termination;
    this.memory = memory;
    this.addresses = addresses;
    this.variables = variables;
  }

  /** Null for a method of {@code java.lang.reflect} that only describes. */
  @Nullable Callee of(ForeignMethod method, Call.Linking linking) {
    boolean typed = method.name.matches(TYPED);
    if (method.owner == Field.class && typed) {
      return method.name.startsWith("get") ? this::getField : this::setField;
    } else if (method.owner == Array.class && typed) {
      return method.name.startsWith("get") ? this::getElement : this::setElement;
    } else if ((method.owner == Method.class && method.name.equals("invoke"))
        || (method.owner == Constructor.class && method.name.equals("newInstance"))) {
      return (arguments, from) -> invoke(arguments, from, linking);
    } else if (method.owner == Class.class && method.name.equals("newInstance")) {
      return this::newInstance;
    }
    return null;
  }

  private @Nullable Object getElement(@Nullable Object[] arguments, CallSite from)
      throws Throwable {
    var unused = from.callAsItIs(arguments);
    return variables.getElement(
        JvmChecks.nonNull(arguments[0]), (int) Boxes.unbox(arguments[1], ValueType.INT), from.site);
  }

  private @Nullable Object setElement(@Nullable Object[] arguments, CallSite from) {
    Object array = JvmChecks.nonNull(arguments[0]);
    int index = (int) Boxes.unbox(arguments[1], ValueType.INT);
    var unused = Array.get(array, index);
    Object value = converted(arguments[2], array.getClass().getComponentType(), from);
    ValueType type = linker.traits(array, from.site).elements().type;
    if (type == ValueType.REFERENCE) {
      variables.putElementReference(array, index, value, from.site);
    } else {
      variables.putElementBits(array, index, Boxes.unbox(value, type), from.site);
    }
    return null;
  }

  private @Nullable Object getField(@Nullable Object[] arguments, CallSite from) throws Throwable {
    Field field = accessible((Field) JvmChecks.nonNull(arguments[0]), arguments[1], from);
    Object real = from.callAsItIs(new @Nullable Object[] {field, arguments[1]});
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    if (field.getDeclaringClass().isHidden()
        || field.getName().equals(Names.SHADOW_FIELD)
        || (isStatic && isFinal(field) && !Program.hasDefined(field.getDeclaringClass()))) {
      return real;
    }
    LinkedSite site = siteOf(field, false, from);
    ValueType type = site.field().type;
    if (isStatic) {
      Slot slot = addresses.staticField(site.field(), site);
      return type == ValueType.REFERENCE
          ? memory.getReference(slot, site)
          : Boxes.box(memory.getBits(slot, site), type);
    }
    Object object = JvmChecks.nonNull(arguments[1]);
    return type == ValueType.REFERENCE
        ? variables.getReference(object, site)
        : Boxes.box(variables.getBits(object, site), type);
  }

  @SuppressWarnings("deprecation") // canAccess would ask for this class's access.
  private @Nullable Object setField(@Nullable Object[] arguments, CallSite from) throws Throwable {
    var given = (Field) JvmChecks.nonNull(arguments[0]);
    var unused = accessible(given, arguments[1], from).get(arguments[1]);
    boolean isStatic = Modifier.isStatic(given.getModifiers());
    Class<?> owner = given.getDeclaringClass();
    if (isFinal(given)
        && (isStatic || !given.isAccessible() || owner.isRecord() || owner.isHidden())) {
      throw new IllegalAccessException(
          "Can not set final field " + owner.getName() + "." + given.getName());
    }
    Object value = converted(arguments[2], given.getType(), from);
    LinkedSite site = siteOf(given, true, from);
    ValueType type = site.field().type;
    Slot slot =
        isStatic
            ? addresses.staticField(site.field(), site)
            : addresses.field(JvmChecks.nonNull(arguments[1]), site);
    if (isFinal(given)) {
      finals.noteLateWrite(slot.shadow, slot.field);
    }
    if (type == ValueType.REFERENCE) {
      memory.putReference(slot, site, value);
    } else {
      memory.putBits(slot, site, Boxes.unbox(value, type));
    }
    return null;
  }

  private @Nullable Object invoke(@Nullable Object[] arguments, CallSite from, Call.Linking linking)
      throws Throwable {
    var member = (Executable) JvmChecks.nonNull(arguments[0]);
    Class<?> owner = member.getDeclaringClass();
    boolean hasReceiver = member instanceof Method && !Modifier.isStatic(member.getModifiers());
    Object receiver = hasReceiver ? arguments[1] : null;
    // The JVM must get the values that this thread reads, which may not be the newest.
    arguments[arguments.length - 1] = elementsOf(arguments[arguments.length - 1], from);
    @Nullable Object[] passed = passed(member, hasReceiver, arguments);
    if (passed != null && isForSerialization(member)) {
      if (!Program.hasDefined(owner) && passed.length > 0) {
        throw refuse(member, "it runs on an object of another class, out of sight", from);
      }
      return classes.adopt(JvmChecks.nonNull(from.callAsItIs(arguments)));
    } else if (Program.hasDefined(owner) && Modifier.isNative(member.getModifiers())) {
      throw refuse(
          member, "it is a native method; put a Java class in its place for the check", from);
    } else if (passed != null
        && !DirectHandles.isUsers(owner)
        && DirectHandles.isPublic(owner, member.getModifiers(), linker.program)
        && !isSignaturePolymorphic(member)) {
      return trampolineOf(member).invoke(null, passed);
    } else if (passed == null || Program.hasDefined(owner)) {
      // The JVM calls rewritten code, or else rejects the arguments.
      arguments[0] = accessible(member, receiver, from);
      return from.callAsItIs(arguments);
    }
    var unused = accessible(member, receiver, from);
    ForeignCall call = callOf(member);
    try {
      return linking.link(owner, call, from.site).invoke(passed);
    } catch (Throwable thrown) {
      termination.caught(thrown);
      throw new InvocationTargetException(thrown);
    }
  }

  /** The JVM calls a rewritten constructor itself, and throws for one that cannot be called. */
  private @Nullable Object newInstance(@Nullable Object[] arguments, CallSite from)
      throws Throwable {
    var type = (Class<?>) JvmChecks.nonNull(arguments[0]);
    if (Program.hasDefined(type)) {
      return from.leaveToJvm(arguments);
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      if (constructor.getParameterCount() == 0
          && !Modifier.isAbstract(type.getModifiers())
          && DirectHandles.isPublic(type, constructor.getModifiers(), linker.program)) {
        try {
          return trampolineOf(constructor).invoke(null);
        } catch (InvocationTargetException e) {
          throw e.getTargetException();
        }
      }
    }
    return from.leaveToJvm(arguments);
  }

  /** Such a constructor makes an object of a subclass. Any other is a copy of its class's own. */
  private static boolean isForSerialization(Executable member) {
    return member instanceof Constructor<?>
        && RawMemory.JVM.getReference(member, CONSTRUCTOR_ROOT) == null;
  }

  /** Reflection cannot call such a method, and throws. */
  private static boolean isSignaturePolymorphic(Executable member) {
    return Modifier.isNative(member.getModifiers())
        && member.getDeclaringClass().getPackageName().equals("java.lang.invoke");
  }

  private Method trampolineOf(Executable member) {
    Class<?> owner = member.getDeclaringClass();
    ForeignCall call = callOf(member);
    MethodType type =
        MethodType.methodType(
            member instanceof Method method ? method.getReturnType() : owner,
            member.getParameterTypes());
    int tag =
        switch (call.kind()) {
          case STATIC -> Opcodes.H_INVOKESTATIC;
          case NEW -> Opcodes.H_NEWINVOKESPECIAL;
          default -> owner.isInterface() ? Opcodes.H_INVOKEINTERFACE : Opcodes.H_INVOKEVIRTUAL;
        };
    return linker.program.trampoline(
        new Handle(tag, call.owner(), call.name(), call.descriptor(), owner.isInterface()),
        call.kind().hasReceiver() ? type.insertParameterTypes(0, owner) : type);
  }

  private static ForeignCall callOf(Executable member) {
    String owner = Type.getInternalName(member.getDeclaringClass());
    return member instanceof Method method
        ? new ForeignCall(
            owner,
            method.getName(),
            Type.getMethodDescriptor(method),
            Modifier.isStatic(method.getModifiers())
                ? ForeignCall.Kind.STATIC
                : ForeignCall.Kind.VIRTUAL)
        : new ForeignCall(
            owner,
            "<init>",
            Type.getConstructorDescriptor((Constructor<?>) member),
            ForeignCall.Kind.NEW);
  }

  private @Nullable Object[] elementsOf(@Nullable Object array, CallSite from) {
    @Nullable Object[] copy = new Object[array == null ? 0 : Array.getLength(array)];
    for (int i = 0; i < copy.length; i++) {
      copy[i] = variables.getElement(JvmChecks.nonNull(array), i, from.site);
    }
    return copy;
  }

  /** The receiver and the arguments, or null if they do not fit. */
  private static @Nullable Object @Nullable [] passed(
      Executable member, boolean hasReceiver, @Nullable Object[] arguments) {
    Object given = Objects.requireNonNull(arguments[arguments.length - 1]);
    Class<?>[] types = member.getParameterTypes();
    boolean fits =
        Array.getLength(given) == types.length
            && (!hasReceiver || member.getDeclaringClass().isInstance(arguments[1]))
            && !(member instanceof Constructor<?>
                && Modifier.isAbstract(member.getDeclaringClass().getModifiers()));
    List<@Nullable Object> passed = new ArrayList<>();
    if (hasReceiver) {
      passed.add(arguments[1]);
    }
    for (int i = 0; fits && i < types.length; i++) {
      try {
        passed.add(converted(Array.get(given, i), types[i]));
      } catch (IllegalArgumentException e) {
        fits = false;
      }
    }
    return fits ? passed.toArray() : null;
  }

  /** Returns an opened twin of a member, after the check that the JDK would make of the caller. */
  @SuppressWarnings({"deprecation", "unchecked"}) // canAccess would ask for this class's access.
  private <T extends AccessibleObject & Member> T accessible(
      T member, @Nullable Object receiver, CallSite from) throws ReflectiveOperationException {
    if (member.isAccessible()) {
      return member;
    }
    Class<?> caller =
        from.site.site.origin() == Origin.FOREIGN
            ? Class.forName(from.site.site.source().className(), false, linker.program)
            : SourceLines.callingClass();
    Class<?> owner = member.getDeclaringClass();
    Class<?> target =
        Modifier.isStatic(member.getModifiers())
            ? null
            : receiver == null ? owner : receiver.getClass();
    Method verify =
        Internals.opened(
            AccessibleObject.class.getDeclaredMethod(
                "verifyAccess", Class.class, Class.class, Class.class, int.class));
    if (!Boolean.TRUE.equals(verify.invoke(member, caller, owner, target, member.getModifiers()))) {
      throw new IllegalAccessException(
          "class " + Names.typeName(caller) + " cannot access " + member);
    }
    AccessibleObject[] declared =
        member instanceof Field
            ? owner.getDeclaredFields()
            : member instanceof Method
                ? owner.getDeclaredMethods()
                : owner.getDeclaredConstructors();
    return (T) Internals.opened(declared[Arrays.asList(declared).indexOf(member)]);
  }

  private LinkedSite siteOf(Field field, boolean writes, CallSite from) {
    LinkedSite site = sites.get(List.of(field, writes));
    if (site == null) {
      ClassInfo owner = linker.program.outline(field.getDeclaringClass());
      FieldRef named = owner == null ? null : owner.findField(field.getName());
      if (named == null || (named.isStatic() && !named.owner().isRewritten())) {
        throw refuse(
            field,
            "it is a variable that outlives an execution; keep the value in a field of your own",
            from);
      }
      Mode mode = named.isVolatile() ? Mode.VOLATILE : Mode.PLAIN;
      site =
          linker.foreignSite(
              Field.class,
              from.named.name,
              writes ? "write" : "read",
              writes ? Access.write(mode) : Access.read(mode),
              named,
              null);
      sites.put(List.of(field, writes), site);
    }
    return site;
  }

  private Abandon refuse(Member member, String reason, CallSite from) {
    return termination.refuse(
        from.site,
        "%s.%s of %s.%s cannot be checked: %s"
            .formatted(
                from.named.owner.getSimpleName(),
                from.named.name,
                Names.typeName(member.getDeclaringClass()),
                member.getName(),
                reason));
  }

  /** A typed setter, such as {@code setInt}, never boxes. */
  private static @Nullable Object converted(@Nullable Object value, Class<?> type, CallSite from) {
    if (!from.named.name.equals("set") && !type.isPrimitive()) {
      throw JvmChecks.argumentMismatch();
    }
    return converted(value, type);
  }

  /** Reflection converts a value just as it does for an element of that type. */
  private static @Nullable Object converted(@Nullable Object value, Class<?> type) {
    Object scratch = Array.newInstance(type, 1);
    Array.set(scratch, 0, value);
    return Array.get(scratch, 0);
  }

  private static boolean isFinal(Field field) {
    return Modifier.isFinal(field.getModifiers());
  }
}
