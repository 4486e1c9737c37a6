// Copying a synchronized map iterates without its lock, and races with a put.
import java.util.*;

public class SyncMapCopy {
  public static void main(String[] args) throws Exception {
    Map<String, Integer> sessions = Collections.synchronizedMap(new HashMap<>());
    sessions.put("a", 1);
    sessions.put("b", 2);
    Thread login = new Thread(() -> sessions.put("c", 3));
    login.start();
    Map<String, Integer> snapshot = new HashMap<>(sessions);
    login.join();
    assert snapshot.size() >= 2;
  }
}
