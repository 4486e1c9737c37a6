package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import sun.reflect.ReflectionFactory;

/** Reflection is the access or the call that it stands for. */
class ReflectionTest {
  static volatile long total;
  final int fixed = 1;
  int data;

  @ModelCheck(expect = DATA_RACE)
  void aSharedField() throws Exception {
    Field field = ReflectionTest.class.getDeclaredField("data");
    together(() -> field.setInt(this, 1), () -> data++);
  }

  @ModelCheck(
      allowRace = "arguments",
      outcomes = {"0", "1", "2"})
  void aCallGetsTheArgumentsThatItsThreadReads() throws Exception {
    Method store = ReflectionTest.class.getDeclaredMethod("store", int.class);
    Object[] arguments = {1};
    var flag = new AtomicReference<String>();
    together(
        () -> {
          arguments[0] = 2;
          flag.setOpaque("set");
        },
        () -> {
          if (flag.getOpaque() != null) {
            store.invoke(this, arguments);
          }
        });
    Outcomes.record(data);
  }

  void store(int value) {
    data = value;
  }

  @ModelCheck
  void aFieldOfEachThreadsOwn() throws Exception {
    Field field = ReflectionTest.class.getDeclaredField("data");
    Tasks.Task bind =
        () -> {
          var own = new ReflectionTest();
          field.set(own, (short) 7);
          assertEquals(14, own.data + field.getLong(own));
        };
    together(bind, bind);
  }

  @ModelCheck(outcomes = {"1", "2"})
  void aVolatileStaticLosesAnUpdate() throws Exception {
    Field field = ReflectionTest.class.getDeclaredField("total");
    together(() -> field.set(null, field.getLong(null) + 1), () -> total++);
    Outcomes.record(total);
  }

  @ModelCheck(expect = DATA_RACE)
  void aMethodOfTheJdk() throws Exception {
    List<String> list = new ArrayList<>();
    Method add = List.class.getMethod("add", Object.class);
    together(() -> add.invoke(list, "a"), list::size);
  }

  @ModelCheck(expect = DATA_RACE)
  void aConstructorOfTheJdk() throws Exception {
    List<String> list = new ArrayList<>();
    together(
        () -> ArrayList.class.getConstructor(Collection.class).newInstance(list),
        () -> list.add("a"));
  }

  static final class Bound {
    static int instances = 10;
    final String name;

    Bound() {
      name = "constructed";
      instances++;
    }
  }

  @ModelCheck
  void eachThreadBindsAFinalFieldOfABareInstance() throws Exception {
    Field name = Bound.class.getDeclaredField("name");
    name.setAccessible(true);
    var published = new AtomicReference<Bound>();
    Tasks.Task bind =
        () -> {
          var own = (Bound) AtomicsTest.unsafe().allocateInstance(Bound.class);
          assertNull(own.name);
          name.set(own, "bound");
          Bound other = published.getAndSet(own);
          assertEquals("bound", (other == null ? own : other).name);
        };
    together(bind, bind);
    assertEquals(10, Bound.instances);
  }

  @ModelCheck(expect = DATA_RACE)
  void aFinalFieldThatIsSetAfterPublication() throws Exception {
    Field name = Bound.class.getDeclaredField("name");
    name.setAccessible(true);
    var shared = new Bound();
    together(() -> data = shared.name.length(), () -> name.set(shared, "bound"));
  }

  @ModelCheck(expect = DATA_RACE)
  void aSharedBareInstance() throws Exception {
    var bare = (ReflectionTest) AtomicsTest.unsafe().allocateInstance(ReflectionTest.class);
    together(() -> bare.data++, () -> bare.data++);
  }

  @ModelCheck
  void aConstructorForSerialisationMakesItsOwnClass() throws Exception {
    Constructor<?> bare =
        ReflectionFactory.getReflectionFactory()
            .newConstructorForSerialization(Bound.class, Object.class.getConstructor());
    Tasks.Task make = () -> assertNull(((Bound) bare.newInstance()).name);
    together(make, make);
    assertEquals(10, Bound.instances);
  }

  @ModelCheck(expect = DATA_RACE)
  void aFinalFieldThatUnsafeSetsAfterPublication() throws Exception {
    long offset = AtomicsTest.unsafe().objectFieldOffset(Bound.class.getDeclaredField("name"));
    var shared = new Bound();
    together(
        () -> data = shared.name.length(),
        () -> AtomicsTest.unsafe().putObject(shared, offset, "bound"));
  }

  @ModelCheck(outcomes = {"false", "true"})
  @SuppressWarnings({"deprecation", "ClassNewInstance"}) // Older libraries call it.
  void aClassMakesWhatNewWould() throws Exception {
    assertEquals("constructed", Bound.class.newInstance().name);
    Outcomes.record(Random.class.newInstance().nextBoolean());
  }

  @ModelCheck(outcomes = "1700000000")
  void aMethodThatHasAStandIn() throws Exception {
    Outcomes.record((Long) System.class.getMethod("currentTimeMillis").invoke(null) / 1000);
  }

  @Test
  void misuseThrowsOnTheJvm() throws Exception {
    misuseThrowsUnderTheChecker();
  }

  @ModelCheck
  void misuseThrowsUnderTheChecker() throws Exception {
    Field field = ReflectionTest.class.getDeclaredField("data");
    Method get = List.class.getMethod("get", int.class);
    assertThrows(IllegalArgumentException.class, () -> field.set(this, 1L));
    assertThrows(IllegalArgumentException.class, () -> field.set("other", 1));
    assertThrows(NullPointerException.class, () -> field.get(null));
    assertThrows(
        IllegalAccessException.class,
        () -> ReflectionTest.class.getDeclaredField("fixed").set(this, 2));
    assertThrows(
        IllegalAccessException.class,
        () -> ArrayList.class.getDeclaredField("size").get(new ArrayList<>()));
    assertThrows(IllegalArgumentException.class, () -> get.invoke(List.of(), "0"));
    assertInstanceOf(
        IndexOutOfBoundsException.class,
        assertThrows(InvocationTargetException.class, () -> get.invoke(List.of(), 0)).getCause());
  }
}
