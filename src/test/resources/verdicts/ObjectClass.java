/** A plain Object's class is Object. "negated" always fails on a JVM, so it must not verify. */
public class ObjectClass {
  public static void main(String[] args) {
    Object token = new Object();
    switch (args[0]) {
      case "same" -> {
        assert token.getClass() == Object.class : token.getClass();
      }
      case "name" -> {
        assert token.toString().startsWith("java.lang.Object@") : token;
      }
      case "negated" -> {
        assert token.getClass() != Object.class;
      }
      case "thread" -> {
        assert new Thread().getClass() == Thread.class;
      }
      default -> throw new IllegalArgumentException();
    }
  }
}
