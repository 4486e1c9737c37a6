package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.vm.TimeModel;

/** A clock that stands still. Only the JDK's class initialisers can read it. */
public final class FixedTime implements TimeModel {
  @Override
  public long currentTimeMillis() {
    return 0;
  }

  @Override
  public long nanoTime() {
    return 0;
  }
}
