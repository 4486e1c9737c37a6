import org.eclipse.collections.api.factory.Maps;
import org.eclipse.collections.api.map.MutableMap;
import org.eclipse.collections.impl.map.mutable.ConcurrentHashMap;

/** Two threads count in a concurrent map. The twin takes a plain one. */
public class EclipseMap {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    MutableMap<String, Integer> map = ok ? ConcurrentHashMap.newMap() : Maps.mutable.empty();
    Runnable task = () -> map.updateValue("key", () -> 0, count -> count + 1);
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert map.get("key") == 2;
  }
}
