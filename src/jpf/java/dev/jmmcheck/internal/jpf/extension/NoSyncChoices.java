package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.Config;
import gov.nasa.jpf.vm.AllRunnablesSyncPolicy;
import gov.nasa.jpf.vm.ThreadInfo;

/** Keeps JPF from scheduling at the start of a thread, or at a lock inside the JDK. */
public final class NoSyncChoices extends AllRunnablesSyncPolicy {
  public NoSyncChoices(Config config) {
    super(config);
  }

  @Override
  protected boolean setNonBlockingCG(String id, ThreadInfo thread) {
    return false;
  }

  @Override
  protected boolean setBlockingCG(String id, ThreadInfo thread) {
    Session.current().refuse(thread, "blocking inside " + Frames.calledLibrary(thread));
    return super.setBlockingCG(id, thread);
  }
}
