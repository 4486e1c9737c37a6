// Base64's encoder is immutable, so two threads can share it.
import java.util.*;

public class Base64Shared {
  public static void main(String[] args) throws Exception {
    Thread t = new Thread(() -> Base64.getEncoder().encodeToString(new byte[] {1}));
    t.start();
    Base64.getEncoder().encodeToString(new byte[] {2});
    t.join();
  }
}
