// A loop of offers and a loop of timed polls on a SynchronousQueue always meet.
import java.util.concurrent.*;

public class HandOffPolling {
  public static void main(String[] args) throws Exception {
    SynchronousQueue<String> q = new SynchronousQueue<>();
    Thread producer =
        new Thread(
            () -> {
              while (!q.offer("x")) Thread.yield();
            });
    producer.start();
    String got;
    while ((got = q.poll(1, TimeUnit.SECONDS)) == null) {}
    producer.join();
    assert got.equals("x");
  }
}
