import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Two threads share a mapper. In the twin, one changes the object that the other writes out. */
public class JacksonMapper {
  public static class Point {
    public int x = 1;
  }

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    ObjectMapper mapper = new ObjectMapper();
    Point point = new Point();
    mapper.readValue(mapper.writeValueAsString(point), Point.class);
    Runnable task =
        () -> {
          try {
            String text = mapper.writeValueAsString(point);
            assert mapper.readValue(text, Point.class).x == 1;
            if (!ok) {
              point.x = 2;
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
  }
}
