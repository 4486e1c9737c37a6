// ThreadLocalRandom chooses a branch that takes no lock.
import java.util.concurrent.*;

public class RandomBranch {
  static int sampled;

  static void request() {
    if (ThreadLocalRandom.current().nextInt(4) == 0) sampled++;
  }

  public static void main(String[] args) throws Exception {
    Thread t = new Thread(RandomBranch::request);
    t.start();
    request();
    t.join();
  }
}
