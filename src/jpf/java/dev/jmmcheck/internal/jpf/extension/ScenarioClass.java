package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.Origin;
import gov.nasa.jpf.jvm.ClassFile;
import gov.nasa.jpf.jvm.JVMClassInfo;
import gov.nasa.jpf.jvm.JVMCodeBuilder;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ClassLoaderInfo;
import gov.nasa.jpf.vm.ClassParseException;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.ArrayList;
import java.util.List;

/**
 * A class of the scenario, initialised as JVMS 5.5 prescribes: it is marked as in progress, then
 * its superclass and its interfaces with default methods are initialised, and then its initialiser
 * runs. JPF would skip the interfaces, and mark the class only after its superclass's initialiser.
 *
 * <p>Desugaring gives every such class an initialiser, whose frame spans these steps.
 */
final class ScenarioClass extends JVMClassInfo {
  private static final String INITIALISER = "<clinit>()V";

  ScenarioClass(
      String name, ClassLoaderInfo loader, ClassFile file, String url, JVMCodeBuilder builder)
      throws ClassParseException {
    super(name, loader, file, url, builder);
  }

  /** Returns true if it has pushed a frame, after which the caller's instruction must run again. */
  @Override
  public boolean initializeClass(ThreadInfo thread) {
    if (getStaticElementInfo() == null) {
      registerClass(thread);
    }
    if (getStaticElementInfo().getStatus() == INITIALIZED) {
      return false;
    }
    if (!needsInitialization(thread)) {
      Session.current().initialisers().checkRecursiveUse(thread, this);
      return false;
    }
    // Unlike the JDK's, JPF's Class.getComponentType initialises its result.
    MethodInfo caller = thread.getTopFrameMethodInfo();
    if (caller.isMJI() && caller.getName().equals("getComponentType")) {
      return false;
    }
    thread.pushFrame(createDirectCallStackFrame(thread, getMethod(INITIALISER, false), 0));
    return true;
  }

  /** Is called before the initialiser's first instruction, until it returns false. */
  boolean initialiseSupertypes(ThreadInfo thread) {
    if (isInterface()) {
      return false;
    }
    List<ClassInfo> supertypes = new ArrayList<>(List.of(getSuperClass()));
    addInterfacesWithCode(this, supertypes);
    return supertypes.stream().anyMatch(type -> type.initializeClass(thread));
  }

  /** In the order of declaration, each after its own superinterfaces. */
  private static void addInterfacesWithCode(ClassInfo type, List<ClassInfo> found) {
    for (String name : type.getDirectInterfaceNames()) {
      if (Origin.of(name) == Origin.SCENARIO) {
        ClassInfo implemented = type.getClassLoaderInfo().getResolvedClassInfo(name);
        addInterfacesWithCode(implemented, found);
        if (List.of(implemented.getDeclaredMethodInfos()).stream()
            .anyMatch(method -> !method.isAbstract() && !method.isStatic())) {
          found.add(implemented);
        }
      }
    }
  }
}
