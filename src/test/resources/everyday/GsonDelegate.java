// Two threads parse with one Gson that has only a serializer registered for the type; the fallback
// adapter is cached in a plain field.
import com.google.gson.*;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.*;
import java.io.IOException;

public class GsonDelegate {
  static class Point {
    int x;
  }

  static class PointAdapter extends TypeAdapter<Point> {
    String key = "x";

    @Override
    public void write(JsonWriter out, Point p) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Point read(JsonReader in) throws IOException {
      Point p = new Point();
      in.beginObject();
      if (in.nextName().equals(key)) p.x = in.nextInt();
      else in.skipValue();
      in.endObject();
      return p;
    }
  }

  static class ByHand implements TypeAdapterFactory {
    @SuppressWarnings("unchecked")
    @Override
    public <T> TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
      return type.getRawType() == Point.class ? (TypeAdapter<T>) new PointAdapter() : null;
    }
  }

  public static void main(String[] args) throws InterruptedException {
    JsonSerializer<Point> writer = (p, type, context) -> new JsonPrimitive(p.x);
    GsonBuilder builder = new GsonBuilder();
    if (args.length > 0)
      builder.registerTypeAdapterFactory(new ByHand()); // workaround: no reflection
    Gson gson = builder.registerTypeAdapter(Point.class, writer).create();
    gson.getAdapter(Point.class);
    Runnable parse =
        () -> {
          Point p = gson.fromJson("{\"x\":7}", Point.class);
          assert p.x == 7;
        };
    Thread other = new Thread(parse);
    other.start();
    parse.run();
    other.join();
  }
}
