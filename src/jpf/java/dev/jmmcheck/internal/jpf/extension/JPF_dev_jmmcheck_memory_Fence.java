package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.jpf.host.Operation;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.ThreadInfo;
import org.jspecify.annotations.Nullable;

/** The peer of {@code Fence}. */
@SuppressWarnings("checkstyle:TypeName") // JPF dictates the name.
public final class JPF_dev_jmmcheck_memory_Fence extends LayerPeer {
  @Override
  @Nullable Object call(MJIEnv env, int receiver, long first, long second) {
    Session session = Session.current();
    ThreadInfo thread = env.getThreadInfo();
    if (session.makesEvents(thread)) {
      Operation written = Operation.ofFence(env.getMethodInfo().getName());
      Mode mode = session.sites().at(callSite(env), written).mode();
      session.execution().fence(session.choices().numberOf(thread), mode);
    }
    return null;
  }
}
