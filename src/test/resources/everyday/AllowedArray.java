/** The field and then an element of the array it holds are published by a race. */
public class AllowedArray {
  static int[] copy;

  public static void main(String[] a) throws Exception {
    Thread t =
        new Thread(
            () -> {
              int[] c = new int[1];
              c[0] = 1;
              copy = c;
            });
    t.start();
    int[] seen = copy;
    if (seen != null) {
      int x = seen[0];
    }
    t.join();
  }
}
