import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

public class Pool {
  static class Conn {
    final AtomicBoolean inUse = new AtomicBoolean();
  }

  final Semaphore permits = new Semaphore(2, true);
  final Queue<Conn> idle = new ConcurrentLinkedQueue<>();
  final AtomicInteger created = new AtomicInteger();
  boolean bug;

  Conn borrow() throws InterruptedException {
    if (!permits.tryAcquire(5, TimeUnit.SECONDS)) return null;
    Conn c = idle.poll();
    if (c == null) {
      created.incrementAndGet();
      c = new Conn();
    }
    return c;
  }

  void release(Conn c) {
    if (bug) {
      permits.release();
      idle.add(c);
    } else {
      idle.add(c);
      permits.release();
    }
  }

  public static void main(String[] a) throws Exception {
    Pool p = new Pool();
    p.bug = a[0].equals("bug");
    List<Thread> ts = new ArrayList<>();
    for (int i = 0; i < 3; i++)
      ts.add(
          new Thread(
              () -> {
                try {
                  Conn c = p.borrow();
                  if (c == null) return;
                  assert c.inUse.compareAndSet(false, true);
                  c.inUse.set(false);
                  p.release(c);
                } catch (InterruptedException e) {
                  throw new RuntimeException(e);
                }
              }));
    ts.forEach(Thread::start);
    for (Thread t : ts) t.join();
    assert p.created.get() <= 2 : "created " + p.created;
  }
}
