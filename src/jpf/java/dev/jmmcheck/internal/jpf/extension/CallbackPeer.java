package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.driver.Driver;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ClassLoaderInfo;
import gov.nasa.jpf.vm.DirectCallStackFrame;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.Types;
import org.jspecify.annotations.Nullable;

/** Runs {@link Driver}'s method of the same name, since the work calls back into the scenario. */
public abstract class CallbackPeer extends LayerPeer {
  @Override
  final @Nullable Object call(MJIEnv env, int receiver, long first, long second) {
    ThreadInfo thread = env.getThreadInfo();
    if (thread.getReturnedDirectCall() == null) {
      ClassInfo driver = ClassLoaderInfo.getSystemResolvedClassInfo(Driver.class.getName());
      MethodInfo method = driver.getMethod(env.getMethodInfo().getUniqueName(), false);
      DirectCallStackFrame frame = method.createDirectCallStackFrame(thread, 0);
      byte[] types = method.getArgumentTypes();
      for (int i = 0; i < types.length; i++) {
        int argument = (int) (i == 0 ? first : second);
        if (types[i] == Types.T_INT) {
          frame.setArgument(i, argument, null);
        } else {
          frame.setReferenceArgument(i, argument, null);
        }
      }
      thread.pushFrame(frame);
    }
    return null;
  }
}
