// On one processor the two threads share a slot.
public class Processors {
  static final int[] slots = new int[Runtime.getRuntime().availableProcessors()];

  public static void main(String[] args) throws Exception {
    Thread t = new Thread(() -> slots[1 % slots.length]++);
    t.start();
    slots[0]++;
    t.join();
  }
}
