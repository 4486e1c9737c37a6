public class StopFlag {
  static volatile boolean stop;
  static boolean plainStop;
  static int ticks;

  public static void main(String[] a) throws Exception {
    boolean bug = a[0].equals("bug");
    Thread worker =
        new Thread(
            () -> {
              while (!(bug ? plainStop : stop)) ticks++;
            });
    worker.start();
    Thread.sleep(10);
    if (bug) plainStop = true;
    else stop = true;
    worker.join();
    assert ticks >= 0;
  }
}
