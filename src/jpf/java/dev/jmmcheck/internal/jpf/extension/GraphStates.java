package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.GraphKey;
import gov.nasa.jpf.vm.StateSet;
import gov.nasa.jpf.vm.VM;
import java.util.HashMap;
import java.util.Map;

/**
 * JPF's state set. Its own would keep a 64-bit hash of the heap and the stacks, in which graphs
 * that differ only in what a later read may see look the same.
 */
public final class GraphStates implements StateSet {
  private final Map<GraphKey, Integer> ids = new HashMap<>();
  private int size;

  @Override
  public void attach(VM vm) {}

  @Override
  public int addCurrent() {
    // Between scheduling points, different states can have the same graph, so they are never
    // matched.
    if (!Choices.isAtSchedulingPoint(VM.getVM())) {
      return size++;
    }
    return ids.computeIfAbsent(Session.current().execution().key(), key -> size++);
  }

  @Override
  public int size() {
    return size;
  }
}
