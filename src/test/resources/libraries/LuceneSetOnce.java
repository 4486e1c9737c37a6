import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.Counter;
import org.apache.lucene.util.SetOnce;

/** One thread sets a value and both count. The twin takes the counter for one thread. */
public class LuceneSetOnce {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    SetOnce<BytesRef> value = new SetOnce<>();
    Counter bytes = Counter.newCounter(ok);
    Runnable task =
        () -> {
          value.trySet(new BytesRef("term"));
          bytes.addAndGet(value.get().length);
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert bytes.get() == 8;
  }
}
