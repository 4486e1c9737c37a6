import io.reactivex.rxjava3.subjects.PublishSubject;
import io.reactivex.rxjava3.subjects.Subject;
import java.util.ArrayList;
import java.util.List;

/** A serialised subject takes items from two threads. The twin is not serialised. */
public class RxSubject {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Subject<Integer> plain = PublishSubject.create();
    Subject<Integer> subject = ok ? plain.toSerialized() : plain;
    List<Integer> seen = new ArrayList<>();
    subject.map(value -> value + 1).subscribe(seen::add);
    Runnable task = () -> subject.onNext(1);
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert seen.equals(List.of(2, 2));
  }
}
