// A ReferenceQueue that is only created ("idle"), or that one thread fills by hand while another
// polls ("enqueue"); the referent stays reachable.
import java.lang.ref.*;

public class QueueOfReferences {
  static final Object KEPT = new Object();

  public static void main(String[] args) throws InterruptedException {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    WeakReference<Object> ref = new WeakReference<>(KEPT, queue);
    boolean enqueue = args[0].equals("enqueue");
    Thread other =
        new Thread(
            () -> {
              if (enqueue) ref.enqueue();
            });
    other.start();
    Reference<?> polled = queue.poll();
    other.join();
    assert polled == null; // holds when idle, and can fail after an enqueue
  }
}
