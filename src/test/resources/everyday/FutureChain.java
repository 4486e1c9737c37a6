import java.util.*;
import java.util.concurrent.*;

public class FutureChain {
  public static void main(String[] a) throws Exception {
    List<String> log = a[0].equals("bug") ? new ArrayList<>() : new CopyOnWriteArrayList<>();
    var price =
        CompletableFuture.supplyAsync(
                () -> {
                  log.add("price");
                  return 40;
                })
            .thenApply(x -> x + 1);
    var tax =
        CompletableFuture.supplyAsync(
            () -> {
              log.add("tax");
              return 1;
            });
    var total =
        price
            .thenCombine(tax, Integer::sum)
            .thenApplyAsync(x -> "total " + x)
            .exceptionally(Throwable::toString);
    String s = a.length > 1 ? total.get(5, TimeUnit.SECONDS) : total.join();
    assert s.equals("total 42") : s;
    assert log.size() == 2;
  }
}
