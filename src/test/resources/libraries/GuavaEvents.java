import com.google.common.eventbus.AllowConcurrentEvents;
import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;

/** A bus calls a subscriber on one thread at a time. That of the twin allows more. */
public class GuavaEvents {
  static int events;

  static class Serial {
    @Subscribe
    public void on(String event) {
      events++;
    }
  }

  static class Concurrent {
    @Subscribe
    @AllowConcurrentEvents
    public void on(String event) {
      events++;
    }
  }

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    EventBus bus = new EventBus();
    bus.register(ok ? new Serial() : new Concurrent());
    bus.post("first");
    Runnable task = () -> bus.post("event");
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert events == 3;
  }
}
