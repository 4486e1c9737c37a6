import java.util.concurrent.*;

public class ForkSum extends RecursiveTask<Integer> {
  static int visited;
  static boolean bug;
  final int lo, hi;

  ForkSum(int lo, int hi) {
    this.lo = lo;
    this.hi = hi;
  }

  protected Integer compute() {
    if (hi - lo == 1) {
      if (bug) visited++;
      return lo;
    }
    ForkSum l = new ForkSum(lo, (lo + hi) / 2);
    l.fork();
    return new ForkSum((lo + hi) / 2, hi).compute() + l.join();
  }

  public static void main(String[] a) {
    bug = a[0].equals("bug");
    assert ForkJoinPool.commonPool().invoke(new ForkSum(1, 3)) == 3;
  }
}
