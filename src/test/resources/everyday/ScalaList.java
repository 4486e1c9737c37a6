/** Scala's `1 :: Nil`, with no thread at all. */
public class ScalaList {
  public static void main(String[] a) {
    assert scala.collection.immutable.List$.MODULE$.<Integer>empty().$colon$colon(1).size() == 1;
  }
}
