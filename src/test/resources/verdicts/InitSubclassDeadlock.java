// A superclass's initialiser makes an instance of its subclass, which can deadlock.
public class InitSubclassDeadlock {
  static class Shape {
    static final Shape EMPTY = new Circle();
  }

  static class Circle extends Shape {}

  public static void main(String[] args) throws Exception {
    Thread t = new Thread(() -> new Circle());
    t.start();
    Shape s = Shape.EMPTY;
    t.join();
  }
}
