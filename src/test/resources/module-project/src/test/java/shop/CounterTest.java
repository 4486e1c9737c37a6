package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.junit.ModelCheck;
import java.io.InputStream;
import java.util.ServiceLoader;
import java.util.function.IntConsumer;

class CounterTest {
  private final Counter counter = ServiceLoader.load(Counter.class).findFirst().orElseThrow();

  @ModelCheck
  void addsAtOnce() throws Exception {
    sellTwice(counter::add);
  }

  @ModelCheck
  void addsInTwoSteps() throws Exception {
    sellTwice(counter::addInTwoSteps);
  }

  private void sellTwice(IntConsumer add) throws Exception {
    InputStream file = Counter.class.getResourceAsStream("price.txt");
    int price = file.read() - '0';
    file.close();
    Thread other = new Thread(() -> add.accept(price));
    other.start();
    add.accept(price);
    other.join();
    assertEquals(14, counter.total());
  }
}
