import dev.jmmcheck.*;
import dev.jmmcheck.memory.*;

/** An exact handle of a long throws WrongMethodTypeException for an int. */
public class ExactHandle {
  static long n;

  public static void main(String[] args) throws Exception {
    java.lang.invoke.MethodHandles.lookup()
        .findStaticVarHandle(ExactHandle.class, "n", long.class)
        .withInvokeExactBehavior()
        .setVolatile(1);
  }
}
