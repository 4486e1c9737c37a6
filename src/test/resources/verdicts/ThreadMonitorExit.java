// A thread needs its own monitor to end, so a synchronized method that polls isAlive() hangs.
public class ThreadMonitorExit {
  static class Worker extends Thread {
    volatile boolean running = true;

    @Override
    public void run() {
      while (running) Thread.onSpinWait();
    }

    synchronized void shutdown() throws InterruptedException {
      running = false;
      while (isAlive()) Thread.sleep(10);
    }
  }

  public static void main(String[] args) throws Exception {
    Worker w = new Worker();
    w.start();
    w.shutdown();
  }
}
