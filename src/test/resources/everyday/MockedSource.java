// A cache in front of a Mockito mock must load once. It does under a lock ("locked"), and may not without ("twice").
// Its calls hide no race ("racy").
// The others wait for a mock's call that comes ("awaited") or does not ("missed"), and mock a class ("class").
import static org.mockito.Mockito.*;

public class MockedSource {
  interface Source {
    String load(String key);
  }

  static volatile String cached;
  static int plain;

  static void fill(Source source) {
    if (cached == null) cached = source.load("key");
  }

  static synchronized void fillLocked(Source source) {
    fill(source);
  }

  public static void main(String[] args) throws InterruptedException {
    Source source = mock(Source.class);
    when(source.load(anyString())).thenReturn("value");
    switch (args[0]) {
      case "class" -> mock(MockedSource.class);
      case "awaited", "missed" -> {
        Runnable listener = mock(Runnable.class);
        new Thread(args[0].equals("missed") ? () -> {} : listener).start();
        verify(listener, timeout(5_000)).run();
      }
      default -> {
        Runnable use =
            switch (args[0]) {
              case "locked" -> () -> fillLocked(source);
              case "twice" -> () -> fill(source);
              default -> () -> plain += source.load("key").length();
            };
        Thread other = new Thread(use);
        other.start();
        use.run();
        other.join();
        verify(source, times(1)).load("key");
      }
    }
  }
}
