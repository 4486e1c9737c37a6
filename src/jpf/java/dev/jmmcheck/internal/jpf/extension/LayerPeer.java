package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.NativeMethodInfo;
import gov.nasa.jpf.vm.NativePeer;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A native peer that stands in for every public method of its class. JPF finds its subclasses by
 * their names, and would otherwise want a method of theirs for each.
 */
public abstract class LayerPeer extends NativePeer {
  static final Set<String> CLASSES =
      Set.of(
          "dev.jmmcheck.Outcomes",
          "dev.jmmcheck.internal.probe.Probe",
          "dev.jmmcheck.memory.Fence",
          "dev.jmmcheck.memory.IntCell",
          "dev.jmmcheck.memory.LongCell",
          "dev.jmmcheck.memory.RefCell",
          "dev.jmmcheck.memory.Spin",
          "dev.jmmcheck.memory.Threads");

  static boolean intercepts(MethodInfo method) {
    return method.isPublic() && !method.isCtor();
  }

  @Override
  protected void initialize(Class<?> peerClass, ClassInfo type, boolean cacheMethods) {
    super.initialize(peerClass, type, cacheMethods);
    for (MethodInfo method : type.getDeclaredMethodInfos()) {
      for (Method entry : LayerPeer.class.getMethods()) {
        if (intercepts(method)
            && entry.getName().equals("enter")
            && entry.getParameterCount() == 2 + method.getNumberOfArguments()) {
          new NativeMethodInfo(method, entry, this).replace(method);
        }
      }
    }
  }

  public final @Nullable Object enter(MJIEnv env, int receiver) {
    return enter(env, receiver, 0, 0);
  }

  public final @Nullable Object enter(MJIEnv env, int receiver, Number first) {
    return enter(env, receiver, first, 0);
  }

  public final @Nullable Object enter(MJIEnv env, int receiver, Number first, Number second) {
    try {
      return call(env, receiver, first.longValue(), second.longValue());
    } catch (Refusal e) {
      Session.current().refuse(env.getThreadInfo(), String.valueOf(e.getMessage()));
      env.repeatInvocation();
      return null;
    }
  }

  /** Does the work of {@code env.getMethodInfo()}. Arguments that it lacks are 0. */
  abstract @Nullable Object call(MJIEnv env, int receiver, long first, long second);

  static Instruction callSite(MJIEnv env) {
    return env.getThreadInfo().getTopFrame().getPrevious().getPC();
  }
}
