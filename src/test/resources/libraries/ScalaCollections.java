import java.util.concurrent.atomic.AtomicReference;
import scala.collection.SeqOps;
import scala.collection.immutable.HashMap;
import scala.collection.immutable.List;
import scala.collection.immutable.Vector;

/** Two threads add to immutable collections. The twin gets the reference and then sets it. */
public class ScalaCollections {

  @SuppressWarnings("unchecked")
  static Vector<Integer> append(SeqOps<Integer, ?, ?> vector, int value) {
    return (Vector<Integer>) vector.appended(value);
  }

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    AtomicReference<Vector<Integer>> vector =
        new AtomicReference<>(scala.collection.immutable.Vector$.MODULE$.empty());
    HashMap<String, Integer> map = new HashMap<String, Integer>().updated("a", 1).updated("b", 2);
    List<Integer> list = map.values().toList();
    Runnable task =
        () -> {
          int size = list.map(value -> value + 1).size() + map.updated("c", 3).size();
          if (ok) {
            vector.updateAndGet(old -> append(old, size));
          } else {
            vector.set(append(vector.get(), size));
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert vector.get().mkString(",").equals("5,5");
  }
}
