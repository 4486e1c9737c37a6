package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.desugar.Desugaring;
import dev.jmmcheck.internal.jpf.driver.Driver;
import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Origin;
import gov.nasa.jpf.jvm.ClassFile;
import gov.nasa.jpf.jvm.JVMAnnotationParser;
import gov.nasa.jpf.jvm.JVMClassFileContainer;
import gov.nasa.jpf.jvm.JVMClassInfo;
import gov.nasa.jpf.jvm.JVMSystemClassLoaderInfo;
import gov.nasa.jpf.vm.AnnotationInfo;
import gov.nasa.jpf.vm.ClassFileContainer;
import gov.nasa.jpf.vm.ClassFileMatch;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ClassLoaderInfo;
import gov.nasa.jpf.vm.ClassParseException;
import gov.nasa.jpf.vm.VM;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JPF's system class loader, fed with desugared classes. */
public final class DesugaringLoader extends JVMSystemClassLoaderInfo {
  // The JDK is the same for every run in this JVM.
  private static final Map<String, byte[]> JDK_CLASSES = new HashMap<>();

  private final Map<String, byte[]> classes = new HashMap<>();

  public DesugaringLoader(VM vm, int application) {
    super(vm, application);
  }

  @Override
  protected @Nullable ClassFileMatch getMatch(String name) {
    if (ClassInfo.isBuiltinClass(name)) {
      return null;
    }
    boolean inJdk = Origin.of(name) == Origin.JDK;
    Map<String, byte[]> known = inJdk ? JDK_CLASSES : classes;
    if (!known.containsKey(name)) {
      Job.ClassSource source = inJdk ? this::findInJdk : DesugaringLoader::find;
      byte[] original = source.find(name);
      if (original == null) {
        return null;
      }
      known.putAll(Desugaring.of(original, source::find, Origin.of(name) == Origin.SCENARIO));
    }
    byte[] classFile = known.get(name);
    return classFile == null ? null : new Match(name, classFile);
  }

  /** JPF's own version of a class goes before the JDK's. */
  private byte @Nullable [] findInJdk(String name) {
    return super.getMatch(name) instanceof JVMClassFileContainer.JVMClassFileMatch match
        ? match.getData()
        : null;
  }

  private static byte @Nullable [] find(String name) {
    Job.ClassSource source =
        Origin.of(name) == Origin.DRIVER || LayerPeer.CLASSES.contains(name)
            ? Job.ClassSource.of(Driver.class.getClassLoader())
            : Session.current().job().classes();
    return source.find(name);
  }

  private final class Match extends ClassFileMatch {
    private final byte[] classFile;

    Match(String name, byte[] classFile) {
      super(name, "jmmcheck:" + name);
      this.classFile = classFile;
    }

    @Override
    public @Nullable ClassFileContainer getContainer() {
      return null;
    }

    @Override
    public ClassInfo createClassInfo(ClassLoaderInfo loader) throws ClassParseException {
      var file = new ClassFile(classFile);
      return Origin.of(typeName) == Origin.SCENARIO
          ? new ScenarioClass(typeName, loader, file, url, getCodeBuilder(typeName))
          : new JVMClassInfo(typeName, loader, file, url, getCodeBuilder(typeName));
    }

    @Override
    public AnnotationInfo createAnnotationInfo(ClassLoaderInfo loader) throws ClassParseException {
      return new AnnotationInfo(
          typeName, loader, new JVMAnnotationParser(new ClassFile(classFile)));
    }
  }
}
