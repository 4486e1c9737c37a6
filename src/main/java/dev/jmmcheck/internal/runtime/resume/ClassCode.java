package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.MONITORENTER;

import dev.jmmcheck.internal.rewrite.Program;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The bytecode of the engine's and the program's classes, and which of it works in a copy. */
final class ClassCode {
  /** What {@link #accessOf} gives for a method that the class does not declare. */
  static final int UNDECLARED = -1;

  /** The JIT compiler leaves larger methods alone. */
  static final int MAX_COMPILED_BYTES = 8_000;

  private final @Nullable Program program;

  // The guards of the engine's copies use these two on every worker's thread.
  private final Map<Class<?>, Optional<ClassReader>> files = new ConcurrentHashMap<>();
  private final Map<Class<?>, ClassNode> outlines = new ConcurrentHashMap<>();

  private final Map<MethodRef, Boolean> copyable = new HashMap<>();
  private final Map<String, Boolean> callerSensitive = new HashMap<>();

  /** Without a program it knows only the engine. */
  ClassCode(@Nullable Program program) {
    this.program = program;
  }

  static boolean isEngine(Class<?> type) {
    return Objects.equals(type.getClassLoader(), ClassCode.class.getClassLoader())
        && type.getName().startsWith("dev.jmmcheck.internal.");
  }

  static int sizeOf(MethodNode method) {
    var size = new CodeSizeEvaluator(null);
    method.instructions.accept(size);
    return size.getMaxSize();
  }

  /** The class that this name means in the code of another, unless it has yet to be rewritten. */
  @Nullable Class<?> find(String internalName, Class<?> user) {
    String name = internalName.replace('/', '.');
    if (program != null && Program.hasDefined(user)) {
      return program.loadedClass(name);
    }
    try {
      return Class.forName(name, false, user.getClassLoader());
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  /**
   * The type to which a value that verified code holds as this one can be cast. The verifier lets
   * any object pass for an interface.
   */
  Type checkedType(Type type, Class<?> user) {
    Class<?> known = type.getSort() == Type.OBJECT ? find(type.getInternalName(), user) : null;
    return known != null && known.isInterface() ? Type.getType(Object.class) : type;
  }

  /** The flags with which the class itself declares a method, or {@link #UNDECLARED}. */
  int accessOf(Class<?> type, String name, String descriptor) {
    if (fileOf(type).isPresent()) {
      for (MethodNode method : outlineOf(type).methods) {
        if (method.name.equals(name) && method.desc.equals(descriptor)) {
          return method.access;
        }
      }
    } else {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(name) && Type.getMethodDescriptor(method).equals(descriptor)) {
          return method.getModifiers();
        }
      }
    }
    return UNDECLARED;
  }

  /** A class without its code. Its class file must be known. */
  ClassNode outlineOf(Class<?> type) {
    return outlines.computeIfAbsent(type, key -> parse(key, ClassReader.SKIP_CODE));
  }

  /** The same with its code, or an empty class if its class file is not known. */
  ClassNode parse(Class<?> type, int flags) {
    var node = new ClassNode();
    fileOf(type).ifPresent(file -> file.accept(node, flags));
    return node;
  }

  /** A method's code, with expanded frames, for the caller to change; null if it is not known. */
  @Nullable MethodNode read(MethodRef method) {
    if (method.isEntry()) {
      return Entries.write(method);
    } else if (method.forwardsTo() != null) {
      return Forwarders.write(method, method.forwardsTo(), this);
    }
    var found = new ClassNode();
    var filter =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            return name.equals(method.name()) && descriptor.equals(method.descriptor())
                ? found.visitMethod(access, name, descriptor, null, null)
                : null;
          }
        };
    fileOf(method.owner()).ifPresent(file -> file.accept(filter, ClassReader.EXPAND_FRAMES));
    if (found.methods.isEmpty()) {
      return null;
    }
    MethodNode code = found.methods.get(0);
    ClassNode outline = outlineOf(method.owner());
    nameDirectSuperclass(code, outline);
    if (method.isConstructor()) {
      RawFields.replaceFinalWrites(code, method.owner(), outline);
    }
    return code;
  }

  /**
   * The JVM starts a call of {@code super} there, whichever class it names; for a copy it cannot.
   */
  private static void nameDirectSuperclass(MethodNode code, ClassNode owner) {
    for (AbstractInsnNode instruction : code.instructions) {
      if (instruction instanceof MethodInsnNode call
          && call.getOpcode() == Opcodes.INVOKESPECIAL
          && !call.itf
          && !call.name.equals("<init>")
          && !call.owner.equals(owner.name)) {
        call.owner = owner.superName;
      }
    }
  }

  /** Whether the method does the same in another class, and holds nothing that a frame cannot. */
  boolean canBeCopied(MethodRef method) {
    Boolean known = copyable.get(method);
    if (known == null) {
      MethodNode code = read(method);
      known = code != null && (!method.hasSource() || canBeCopied(code, method.owner()));
      copyable.put(method, known);
    }
    return known;
  }

  private boolean canBeCopied(MethodNode code, Class<?> owner) {
    if ((code.access & (ACC_SYNCHRONIZED | ACC_NATIVE)) != 0) {
      return false;
    }
    for (AbstractInsnNode instruction : code.instructions) {
      if (instruction.getOpcode() == MONITORENTER || needsItsClass(instruction, owner)) {
        return false;
      }
    }
    return true;
  }

  private boolean needsItsClass(AbstractInsnNode instruction, Class<?> owner) {
    if (instruction instanceof LdcInsnNode load) {
      return load.cst instanceof Handle || load.cst instanceof ConstantDynamic;
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      return !call.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")
          && !(isEngine(owner) && EngineLambdas.isMadeBy(call));
    }
    return instruction instanceof MethodInsnNode call
        && mayDependOnCaller(call)
        && callerSensitive.computeIfAbsent(
            call.owner + "." + call.name, key -> looksAtItsCaller(call, owner));
  }

  /**
   * Most methods of these classes ask only for their caller's loader or module, and a copy's give
   * the same answers. The engine makes each reflective access itself, and opens what it uses.
   */
  private static boolean mayDependOnCaller(MethodInsnNode call) {
    if (call.owner.startsWith("java/lang/reflect/")) {
      return call.name.equals("canAccess");
    }
    return (call.owner.equals("java/lang/Class") || call.owner.equals("java/lang/Thread"))
        ? call.name.equals("newInstance")
        : call.owner.startsWith("java/");
  }

  private boolean looksAtItsCaller(MethodInsnNode call, Class<?> user) {
    for (Class<?> type = find(call.owner, user); type != null; type = type.getSuperclass()) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(call.name)) {
          for (Annotation annotation : method.getDeclaredAnnotations()) {
            if (annotation.annotationType().getSimpleName().equals("CallerSensitive")) {
              return true;
            }
          }
        }
      }
    }
    return false;
  }

  private Optional<ClassReader> fileOf(Class<?> type) {
    return files.computeIfAbsent(
        type, key -> Optional.ofNullable(bytesOf(key)).map(ClassReader::new));
  }

  private byte @Nullable [] bytesOf(Class<?> type) {
    if (type.isHidden() || !isEngine(type)) {
      return program == null ? null : program.codeOf(type);
    }
    try (InputStream in = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      // Its frames then keep real threads.
      return null;
    }
  }
}
