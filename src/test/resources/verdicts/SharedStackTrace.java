/** One thread reads an exception's stack trace while another clears it. Both orders occur. */
public class SharedStackTrace {
  public static void main(String[] args) throws InterruptedException {
    var shared = new Exception();
    int[] length = new int[1];
    var reader = new Thread(() -> length[0] = shared.getStackTrace().length);
    var clearer = new Thread(() -> shared.setStackTrace(new StackTraceElement[0]));
    reader.start();
    clearer.start();
    reader.join();
    clearer.join();
    assert !args[0].equals("kept") || length[0] > 0;
    assert !args[0].equals("cleared") || length[0] == 0;
    assert shared.getStackTrace().length == 0;
  }
}
