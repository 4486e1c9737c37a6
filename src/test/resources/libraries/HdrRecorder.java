import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.HdrHistogram.ValueRecorder;

/** A recorder loses no value while it is read. The twin shares a plain histogram. */
public class HdrRecorder {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Recorder recorder = new Recorder(1, 10, 0);
    Histogram plain = new Histogram(1, 10, 0);
    ValueRecorder values = ok ? recorder : plain;
    Thread writer = new Thread(() -> values.recordValue(3));
    writer.start();
    long first = (ok ? recorder.getIntervalHistogram() : plain).getTotalCount();
    writer.join();
    assert first + recorder.getIntervalHistogram().getTotalCount() == 1;
  }
}
