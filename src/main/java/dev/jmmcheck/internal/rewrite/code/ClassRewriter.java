package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.V1_8;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.site.ClassSites;
import dev.jmmcheck.internal.rewrite.site.Overrides;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites one class: its members here, and their code in {@link MethodRewriter}. */
public final class ClassRewriter {
  private final ClassPath classPath;
  private final ClassInfo info;
  private final Overrides overrides;
  private final ClassSites sites;
  private final ClassNode node;
  private final boolean marksOrigins;

  public ClassRewriter(
      ClassPath classPath,
      ClassInfo info,
      Overrides overrides,
      ClassSites sites,
      boolean marksOrigins) {
    this.marksOrigins = marksOrigins;
    this.classPath = classPath;
    this.info = info;
    this.overrides = overrides;
    this.sites = sites;
    node = classPath.parse(info.name, ClassReader.SKIP_FRAMES);
  }

  public byte[] rewrite() {
    if ((node.version & 0xFFFF) < V1_8) {
      // An interface may have the static method that its initialiser becomes only from Java 8 on.
      node.version = V1_8;
      node.methods.replaceAll(ClassRewriter::withoutSubroutines);
    }
    // Values come back from hooks as Object, and the cast must be allowed wherever it stands.
    node.access |= ACC_PUBLIC;
    Bridges.addTo(node, info, classPath);
    if (Names.isCopy(info.name)) {
      ShortcutRewriter.prepare(node, classPath);
      StageRewriter.prepare(node);
      CopiedTaskRewriter.prepare(node, classPath);
    }
    addSchedulingToPool();
    MockitoRewriter.prepare(node, classPath);
    AwaitilityRewriter.prepare(classPath, node);
    MethodReferences.replaceByLambdas(node);
    RecordRewriter.spellOutMethods(node);
    if (Names.origin(info.name) == Origin.USER) {
      LoggingRewriter.prepare(node);
      ClassLookups.guard(node);
    }
    new AssumptionMarker(classPath, node).mark();
    // A finaliser would run on a thread of the JVM's, at any time.
    node.methods.removeIf(method -> (method.name + method.desc).equals("finalize()V"));
    Set<MethodNode> conditions = RetryMarker.conditionsIn(node);
    for (MethodNode method : node.methods) {
      if ((method.access & (ACC_ABSTRACT | ACC_NATIVE)) == 0) {
        new MethodRewriter(
                new MethodContext(classPath, info, node, method, overrides, sites, marksOrigins))
            .rewrite(conditions.contains(method));
      }
      if (method.name.equals("<clinit>")) {
        method.name = Names.INITIALIZER;
        method.access = ACC_PUBLIC | ACC_STATIC | ACC_SYNTHETIC;
      }
    }
    LambdaFactories.extract(node);
    if (!info.isInterface() && info.root().equals(info)) {
      addShadow();
    }
    return write();
  }

  /** The stand-in is compiled for JDK 17, whose fork/join pool does not schedule. */
  private void addSchedulingToPool() {
    if (node.name.equals(Names.REMAPPER.map(Type.getInternalName(ForkJoinPool.class)))
        && ScheduledExecutorService.class.isAssignableFrom(ForkJoinPool.class)) {
      node.interfaces.add(Names.REMAPPER.map(Type.getInternalName(ScheduledExecutorService.class)));
    }
  }

  private void addShadow() {
    int access = ACC_PRIVATE | ACC_TRANSIENT | ACC_SYNTHETIC;
    node.fields.add(new FieldNode(access, Names.SHADOW_FIELD, "Ljava/lang/Object;", null, null));
    if (!info.methods.containsKey("hashCode()I") && inheritsIdentityHash()) {
      // Foreign hash tables must order their keys alike in every execution.
      var method = new MethodNode(ACC_PUBLIC | ACC_SYNTHETIC, "hashCode", "()I", null, null);
      method.visitVarInsn(ALOAD, 0);
      method.visitMethodInsn(
          INVOKESTATIC, Names.HOOKS, "identityHash", "(Ljava/lang/Object;)I", false);
      method.visitInsn(IRETURN);
      node.methods.add(method);
    }
  }

  private boolean inheritsIdentityHash() {
    try {
      Class<?> parent = classPath.foreignClass(node.superName);
      return parent != null && parent.getMethod("hashCode").getDeclaringClass() == Object.class;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("every class has hashCode", e);
    }
  }

  private byte[] write() {
    var writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String first, String second) {
            return classPath.commonSuperclass(first, second);
          }
        };
    // The JVM accepts any method that fits, and the check's own time limit bounds the work.
    writer.setComputeLimits(Integer.MAX_VALUE, Long.MAX_VALUE);
    try {
      node.accept(writer);
      return writer.toByteArray();
    } catch (MethodTooLargeException e) {
      String name = e.getMethodName().replace(Names.INITIALIZER, "<clinit>");
      throw new Refusal(
          info.binaryName() + "#" + name + " is too large to be rewritten; split the method", e);
    } catch (ClassTooLargeException e) {
      throw new Refusal(info.binaryName() + " is too large to be rewritten; split the class", e);
    }
  }

  private static MethodNode withoutSubroutines(MethodNode method) {
    String[] exceptions = Objects.requireNonNull(method.exceptions).toArray(new String[0]);
    var inlined =
        new MethodNode(ASM9, method.access, method.name, method.desc, method.signature, exceptions);
    method.accept(
        new JSRInlinerAdapter(
            inlined, method.access, method.name, method.desc, method.signature, exceptions));
    return inlined;
  }
}
