// A single-producer queue advances its index before it stores the element.
// Emptiness is judged by the index and polling by the slot, so the only consumer can be told
// "not empty" and then poll nothing. Storing the element first removes the window.
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

public class IndexBeforeElement {
  final AtomicReference<String> slot = new AtomicReference<>();
  final AtomicInteger produced = new AtomicInteger();
  boolean sawNonEmpty;
  String polled;
  final boolean fixed;

  IndexBeforeElement(boolean fixed) {
    this.fixed = fixed;
  }

  void offer() {
    if (fixed) {
      slot.lazySet("element");
      produced.lazySet(1);
    } else {
      produced.lazySet(1);
      slot.lazySet("element");
    }
  }

  void consume() {
    sawNonEmpty = produced.get() != 0;
    if (sawNonEmpty) {
      polled = slot.get();
    }
  }

  public static void main(String[] args) throws InterruptedException {
    IndexBeforeElement s = new IndexBeforeElement(args[0].equals("fixed"));
    Thread a = new Thread(() -> s.offer());
    Thread b = new Thread(() -> s.consume());
    a.start();
    b.start();
    a.join();
    b.join();
    if (s.sawNonEmpty && s.polled == null) {
      throw new AssertionError("not empty, yet poll found nothing");
    }
  }
}
