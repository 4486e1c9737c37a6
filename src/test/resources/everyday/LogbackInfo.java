/** Two threads log one line each, with the default configuration. */
public class LogbackInfo {
  static final org.slf4j.Logger log = org.slf4j.LoggerFactory.getLogger(LogbackInfo.class);

  public static void main(String[] a) throws Exception {
    Thread t = new Thread(() -> log.info("a"));
    t.start();
    log.info("b");
    t.join();
  }
}
