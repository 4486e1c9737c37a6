package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Request;
import dev.jmmcheck.internal.scenario.EntryPoint;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Spelling;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Checks a scenario and its options before JPF is started, and puts them in a request. */
final class Requests {
  private Requests() {}

  static Request of(
      Scenario scenario,
      Semantics semantics,
      Limits limits,
      ClassLoader classes,
      Map<String, String> settings) {
    List<Request.Call> calls =
        EntryPoint.resolve(scenario, new ResourceLoader(classes)).calls().stream()
            .map(call -> new Request.Call(signature(call.target()), call.level(), call.dueFrom()))
            .toList();
    List<ModeOverride> overrides =
        semantics.overrides().stream().map(override -> resolve(override, classes)).toList();
    return new Request(scenario, calls, semantics, overrides, limits.maxEvents(), settings);
  }

  private static List<String> signature(Executable target) {
    List<String> names = new ArrayList<>();
    names.add(target.getDeclaringClass().getName());
    names.add(target instanceof Method ? target.getName() : "<init>");
    for (Class<?> parameter : target.getParameterTypes()) {
      names.add(parameter.getName());
    }
    return names;
  }

  /** An override counts calls through all the overloads of its method. */
  private static ModeOverride resolve(ModeOverride override, ClassLoader classes) {
    var type = new ClassNode();
    byte[] classFile = Job.ClassSource.of(classes).find(override.className());
    if (classFile != null) {
      new ClassReader(classFile).accept(type, ClassReader.SKIP_DEBUG);
    }
    int ordinal = override.ordinal();
    for (MethodNode method : type.methods) {
      int calls =
          method.name.equals(override.methodName()) ? countCalls(method, override.operation()) : 0;
      if (ordinal >= 0 && ordinal < calls && suits(override)) {
        return new ModeOverride(
            override.className(),
            method.name + method.desc,
            override.operation(),
            ordinal,
            override.mode());
      }
      ordinal -= calls;
    }
    throw new Refusal(
        "cannot override a mode: %s#%s has no call to the layer's %s, number %d, that can be %s"
            .formatted(
                override.className(),
                override.methodName(),
                override.operation(),
                override.ordinal(),
                Spelling.of(override.mode())));
  }

  private static boolean suits(ModeOverride override) {
    String impossible =
        override.mode() == Mode.RELEASE ? "get" : override.mode() == Mode.ACQUIRE ? "set" : "";
    return !override.operation().matches(impossible + "(Plain|Opaque|Acquire|Release|Volatile)");
  }

  private static int countCalls(MethodNode method, String operation) {
    int calls = 0;
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call
          && call.owner.startsWith("dev/jmmcheck/memory/")
          && call.name.equals(operation)) {
        calls++;
      }
    }
    return calls;
  }

  /** Defines classes from another loader's resources, which is all that an engine may ask of it. */
  private static final class ResourceLoader extends ClassLoader {
    private final ClassLoader resources;

    ResourceLoader(ClassLoader resources) {
      super(getPlatformClassLoader());
      this.resources = resources;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      byte[] classFile = Job.ClassSource.of(resources).find(name);
      if (classFile == null) {
        return Class.forName(name, false, Requests.class.getClassLoader());
      }
      return defineClass(name, classFile, 0, classFile.length);
    }

    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
      return resources.getResourceAsStream(name);
    }
  }
}
