package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.GenericProperty;
import gov.nasa.jpf.search.Search;
import gov.nasa.jpf.vm.VM;

/** Fails on a data race, a livelock or an uncaught throwable, and when no verdict can be given. */
public final class MemoryModelProperty extends GenericProperty {
  @Override
  public boolean check(Search search, VM vm) {
    return !Session.current().execution().hasStopped();
  }

  @Override
  public String getErrorMessage() {
    return Session.current().execution().reply().message();
  }
}
