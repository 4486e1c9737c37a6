// A racy plain long may be written in halves (JLS 17.7). With "half", only one half changes.
public class TornLong {
  static long value;

  public static void main(String[] args) throws Exception {
    long written = args.length > 0 ? 7 : -1L;
    Thread t = new Thread(() -> value = written);
    t.start();
    long seen = value;
    t.join();
    assert seen == 0 || seen == written;
  }
}
