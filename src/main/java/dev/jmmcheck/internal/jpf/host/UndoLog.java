package dev.jmmcheck.internal.jpf.host;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An undo log, so that state outside JPF's heap follows its backtracking. */
public final class UndoLog {
  private final List<Runnable> undoActions = new ArrayList<>();

  int size() {
    return undoActions.size();
  }

  void onUndo(Runnable action) {
    undoActions.add(action);
  }

  public <K, V> void put(Map<K, V> map, K key, V value) {
    V old = map.put(key, value);
    onUndo(old == null ? () -> map.remove(key) : () -> map.put(key, old));
  }

  <T> void add(List<T> list, T element) {
    list.add(element);
    onUndo(() -> list.remove(list.size() - 1));
  }

  void undoTo(int size) {
    while (undoActions.size() > size) {
      undoActions.remove(undoActions.size() - 1).run();
    }
  }
}
