import okio.Buffer;

/** Buffers of two threads share only the pool of segments. The twin shares a buffer. */
public class OkioBuffers {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Buffer shared = new Buffer();
    Runnable task =
        () -> {
          Buffer buffer = ok ? new Buffer() : shared;
          buffer.writeUtf8("text");
          assert buffer.readUtf8().equals("text");
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
  }
}
