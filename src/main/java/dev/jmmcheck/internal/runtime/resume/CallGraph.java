package dev.jmmcheck.internal.runtime.resume;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Which methods have called which, in the order in which they were seen. */
final class CallGraph {
  private final Map<MethodRef, Set<MethodRef>> callees = new LinkedHashMap<>();

  /** Says whether the call is new. */
  boolean add(MethodRef caller, MethodRef callee) {
    return callees.computeIfAbsent(caller, key -> new LinkedHashSet<>()).add(callee);
  }

  Set<MethodRef> callers() {
    return callees.keySet();
  }

  Set<MethodRef> calleesOf(MethodRef caller) {
    return callees.getOrDefault(caller, Set.of());
  }
}
