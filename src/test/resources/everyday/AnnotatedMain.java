import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** An annotation on the scenario names an enum of the program's, as those of Kotlin do. */
public class AnnotatedMain {
  enum Level {
    LOW,
    HIGH
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Marked {
    Level value() default Level.LOW;
  }

  @Marked
  public static void main(String[] args) throws ReflectiveOperationException {
    Marked mark = AnnotatedMain.class.getMethod("main", String[].class).getAnnotation(Marked.class);
    assert mark.value() == Level.valueOf(args[0]);
  }
}
