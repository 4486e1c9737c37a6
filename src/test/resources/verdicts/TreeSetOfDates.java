// A TreeSet compares a Date that another thread changes.
import java.util.*;

public class TreeSetOfDates {
  public static void main(String[] args) throws Exception {
    Date due = new Date(1000);
    TreeSet<Date> set = new TreeSet<>(List.of(due));
    Thread t = new Thread(() -> due.setTime(3000));
    t.start();
    set.add(new Date(2000));
    t.join();
  }
}
