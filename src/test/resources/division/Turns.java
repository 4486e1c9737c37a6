import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;

/** N threads take a lock in each of the N! orders. The outcome is the one that came first. */
public class Turns {
  static int first = -1;

  public static void main(String[] args) {
    var lock = new Object();
    Runnable[] tasks = new Runnable[Integer.parseInt(args[0])];
    for (int i = 0; i < tasks.length; i++) {
      int self = i;
      tasks[i] =
          () -> {
            synchronized (lock) {
              first = first < 0 ? self : first;
            }
          };
    }
    Threads.run(tasks);
    Outcomes.record(first);
    if (args.length > 1 && first == tasks.length - 1) {
      throw new AssertionError(seesSpark() ? "Spark's classes are visible" : "the last came first");
    }
  }

  static boolean seesSpark() {
    try {
      return Class.forName("org.apache.spark.SparkConf") != null;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
