package dev.jmmcheck.internal.runtime.memo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the recorded runs have shown: the tree of actions, and the names and variables in it. */
final class KnownRuns {
  /** Bounds the memory of one worker to some tens of megabytes. */
  private static final int MAX_SIZE = 250_000;

  /** The sites that make objects, each with a field whose variables are watched in those. */
  private final Set<Long> watched = new HashSet<>();

  private final List<Name> names = new ArrayList<>();
  private final Map<Object, Name> keyed = new HashMap<>();
  private Action root = new Action(1);
  private int size = 1;
  private long passes;

  /** The main thread's first action. */
  Action root() {
    return root;
  }

  boolean isFull() {
    return size > MAX_SIZE;
  }

  /** Forgets all but what has to be watched. */
  void forget() {
    names.clear();
    keyed.clear();
    root = new Action(1);
    size = 1;
    passes++;
  }

  /** The number of the last pass, until all is forgotten. */
  long lastPass() {
    return passes;
  }

  /** Numbers a recording, or a prediction that starts afresh. */
  long nextPass() {
    return ++passes;
  }

  Action newAction() {
    return new Action(++size);
  }

  Name newName(int site) {
    var name = new Name(names.size() + 1, site);
    names.add(name);
    size++;
    return name;
  }

  Name name(long id) {
    return names.get((int) id - 1);
  }

  /** The name of what no thread's history has made. */
  Name nameBy(Object key, int site) {
    Name name = keyed.get(key);
    if (name == null) {
      name = newName(site);
      keyed.put(key, name);
    }
    return name;
  }

  Variable newVariable(Name holder, long key, boolean holdsReferences, long initial) {
    var variable =
        new Variable(key, holdsReferences, initial, watched.contains(kindOf(holder, key)));
    holder.add(variable);
    size++;
    return variable;
  }

  /** Has the variables like this one be watched, once the known ones have been forgotten. */
  void watch(Name holder, Variable variable) {
    watched.add(kindOf(holder, variable.key));
  }

  private static long kindOf(Name holder, long key) {
    return (key & 0xFFFF_FFFF_0000_0000L) | Integer.toUnsignedLong(holder.site);
  }
}
