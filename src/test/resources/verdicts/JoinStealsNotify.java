// join() waits on the thread's monitor, so it can take a notify() meant for the worker.
public class JoinStealsNotify {
  static class Worker extends Thread {
    private boolean work;

    @Override
    public void run() {
      try {
        Thread.sleep(200);
        synchronized (this) {
          while (!work) wait();
        }
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }

    synchronized void submit() {
      work = true;
      notify();
    }
  }

  public static void main(String[] args) throws Exception {
    Worker worker = new Worker();
    worker.start();
    new Thread(
            () -> {
              try {
                Thread.sleep(500);
              } catch (InterruptedException e) {
                return;
              }
              worker.submit();
            })
        .start();
    worker.join();
  }
}
