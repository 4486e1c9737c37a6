import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.AbstractByteArrayOutputStream;
import org.apache.commons.io.output.ByteArrayOutputStream;
import org.apache.commons.io.output.UnsynchronizedByteArrayOutputStream;

/** Two threads copy text into one stream. The twin takes the unsynchronised one. */
public class IoStreams {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    AbstractByteArrayOutputStream out =
        ok ? new ByteArrayOutputStream() : UnsynchronizedByteArrayOutputStream.builder().get();
    Runnable task =
        () -> {
          try {
            IOUtils.copy(IOUtils.toInputStream("ab", StandardCharsets.UTF_8), out);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert out.toString(StandardCharsets.UTF_8).equals("abab");
  }
}
