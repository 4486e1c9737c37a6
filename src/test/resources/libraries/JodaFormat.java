import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.joda.time.MutableDateTime;
import org.joda.time.format.DateTimeFormat;
import org.joda.time.format.DateTimeFormatter;

/** Two threads share a formatter and a date. The twin shares a mutable date. */
public class JodaFormat {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    DateTimeFormatter format =
        DateTimeFormat.forPattern("yyyy-MM-dd").withZone(DateTimeZone.forID("Europe/Paris"));
    DateTime date = format.parseDateTime("2020-02-28");
    MutableDateTime mutable = date.toMutableDateTime();
    Runnable task =
        () -> {
          if (!ok) {
            mutable.addDays(1);
          }
          assert format.print(date.plusDays(1)).equals("2020-02-29");
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert ok || mutable.isEqual(date.plusDays(2));
  }
}
