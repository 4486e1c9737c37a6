package dev.jmmcheck.internal.jpf.host;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An undo log, so that state outside JPF's heap follows its backtracking. */
final class Trail {
  private final List<Runnable> undoings = new ArrayList<>();

  int size() {
    return undoings.size();
  }

  void onUndo(Runnable undoing) {
    undoings.add(undoing);
  }

  <K, V> void put(Map<K, V> map, K key, V value) {
    V old = map.put(key, value);
    onUndo(old == null ? () -> map.remove(key) : () -> map.put(key, old));
  }

  <T> void add(List<T> list, T element) {
    list.add(element);
    onUndo(() -> list.remove(list.size() - 1));
  }

  void undoTo(int size) {
    while (undoings.size() > size) {
      undoings.remove(undoings.size() - 1).run();
    }
  }
}
