import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A supplier of SLF4J 2's fluent calls runs only if its level, the argument, is on. */
public class Slf4jFluent {
  static final Logger log = LoggerFactory.getLogger(Slf4jFluent.class);
  static int plain;

  public static void main(String[] args) throws Exception {
    Thread thread = new Thread(() -> log.atInfo().addKeyValue("k", plain = 1).log("written"));
    thread.start();
    (args[0].equals("info") ? log.atInfo() : log.atTrace()).addArgument(() -> plain).log("{}");
    thread.join();
  }
}
