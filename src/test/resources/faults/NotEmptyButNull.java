// The only consumer is told that the queue is not empty, so its poll must return an element.
import java.util.Queue;
import org.jctools.queues.SpscUnboundedArrayQueue;

public class NotEmptyButNull {
  boolean lied;

  public static void main(String[] args) throws InterruptedException {
    NotEmptyButNull s = new NotEmptyButNull();
    Queue<String> queue = new SpscUnboundedArrayQueue<>(16);
    Thread a = new Thread(() -> queue.offer("element"));
    Thread b = new Thread(() -> s.lied = !queue.isEmpty() && queue.poll() == null);
    a.start();
    b.start();
    a.join();
    b.join();
    if (s.lied) {
      throw new AssertionError("not empty, yet poll found nothing");
    }
  }
}
