import java.net.MalformedURLException;
import java.net.URL;

/** Two threads ask what libraries like to ask. The twin also changes a system property. */
public class LooksAround {
  static class Bean {
    static final Object NONE = new Object();

    Runnable task() {
      return NONE::toString;
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Runnable task = () -> look(args[0].equals("ok"));
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
  }

  static void look(boolean ok) {
    StackTraceElement[] frames = Thread.currentThread().getStackTrace();
    assert frames[0].getMethodName().equals("getStackTrace");
    assert frames[1].getMethodName().equals("look");
    assert Thread.currentThread().getState() == Thread.State.RUNNABLE;
    assert Bean.class.getDeclaredMethods().length == 1;
    assert System.getProperties().stringPropertyNames().contains("java.version");
    assert !System.getProperties().containsKey("looks.around");
    try {
      assert new URL("file:/settings").toString().equals("file:/settings");
    } catch (MalformedURLException e) {
      throw new IllegalStateException(e);
    }
    if (!ok) {
      System.getProperties().remove("looks.around");
    }
  }
}
