package shop;

public interface Counter {
  void add(int amount);

  void addInTwoSteps(int amount);

  int total();
}
