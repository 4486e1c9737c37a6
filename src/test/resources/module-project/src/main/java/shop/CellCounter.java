package shop;

import dev.jmmcheck.memory.IntCell;

public final class CellCounter implements Counter {
  private final IntCell total = new IntCell();

  @Override
  public void add(int amount) {
    total.getAndAdd(amount);
  }

  @Override
  public void addInTwoSteps(int amount) {
    total.setVolatile(total.getVolatile() + amount);
  }

  @Override
  public int total() {
    return total.getVolatile();
  }
}
