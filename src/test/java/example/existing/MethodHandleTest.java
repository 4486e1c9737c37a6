package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;
import static java.lang.invoke.MethodType.methodType;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle.AccessMode;
import java.lang.invoke.WrongMethodTypeException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A method handle makes the access or the call that it stands for. */
class MethodHandleTest {
  static volatile long total;
  final Lookup lookup = MethodHandles.lookup();
  final int fixed = Integer.parseInt("1");
  private int data;

  static final class Names extends ArrayList<String> {
    private static final long serialVersionUID = 1L;

    @Override
    public int size() {
      return -1;
    }

    static MethodHandle inheritedSize() throws ReflectiveOperationException {
      return MethodHandles.lookup()
          .findSpecial(ArrayList.class, "size", methodType(int.class), Names.class);
    }
  }

  record View(Iterator<String> iterator) implements Iterable<String> {}

  static final class Registered {
    static {
      total = 7;
    }

    private Registered() {}
  }

  @ModelCheck(expect = DATA_RACE)
  void anInheritedDefaultMethodOfTheJdk() throws Exception {
    List<String> list = new ArrayList<>(List.of("a"));
    MethodHandle forEach =
        lookup.findVirtual(View.class, "forEach", methodType(void.class, Consumer.class));
    Consumer<String> ignore = element -> {};
    together(call(forEach, new View(list.iterator()), ignore), () -> list.set(0, "b"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"asCollector", "invoke", "invokeWithArguments", "asType", "invoker"})
  void theCallerWritesACollectedArray(String way) {
    Checker checker = Checker.create().withoutTraces();
    Class<?> type = MethodHandleTest.class;
    assertEquals(
        Optional.of(DATA_RACE),
        checker.check(type, "publishCollected", way, "setOpaque").violation());
    checker.check(type, "publishCollected", way, "setRelease").assertVerified();
  }

  void publishCollected(String way, String store) throws Exception {
    var latest = new AtomicReference<int[]>();
    MethodHandle variable =
        lookup
            .bind(latest, store, methodType(void.class, Object.class))
            .asType(methodType(void.class, int[].class))
            .asVarargsCollector(int[].class);
    MethodType ofOne = methodType(void.class, int.class);
    together(
        () -> {
          try {
            switch (way) {
              case "asCollector" -> variable.asCollector(int[].class, 1).invokeExact(1);
              case "invoke" -> variable.invoke(1);
              case "asType" -> variable.asType(ofOne).invokeExact(1);
              case "invoker" -> MethodHandles.invoker(ofOne).invokeExact(variable, 1);
              default -> variable.invokeWithArguments(1);
            }
          } catch (Throwable thrown) {
            throw new AssertionError(thrown);
          }
        },
        () -> {
          int[] seen = latest.getAcquire();
          if (seen != null) {
            assertEquals(1, seen[0]);
          }
        });
  }

  @ModelCheck(outcomes = "1")
  void aLoopThatCollectsArgumentsIsAWait() throws Throwable {
    MethodHandle read =
        MethodHandles.dropArguments(
                lookup.findStaticGetter(MethodHandleTest.class, "total", long.class),
                0,
                Object[].class)
            .withVarargs(true);
    var writer = new Thread(() -> total = 1);
    writer.start();
    while ((long) read.invokeWithArguments("unused") == 0) {
      Thread.onSpinWait();
    }
    Outcomes.record(total);
  }

  @ModelCheck
  void anArrayThatIsPassedWholeIsNotCopied() throws Throwable {
    int[] whole = {1};
    MethodHandle same = MethodHandles.identity(int[].class).asVarargsCollector(int[].class);
    assertSame(whole, same.invoke(whole));
  }

  @ModelCheck(outcomes = "7")
  void aLookupInitialisesAClass() throws Exception {
    lookup.ensureInitialized(Registered.class);
    Outcomes.record(total);
  }

  @ModelCheck(expect = DATA_RACE)
  void aSetter() throws Exception {
    MethodHandle setter = lookup.findSetter(MethodHandleTest.class, "data", int.class);
    together(call(setter, this, 1), () -> data++);
  }

  @ModelCheck(expect = DATA_RACE)
  void aSetterOfAFinalField() throws Exception {
    Field field = MethodHandleTest.class.getDeclaredField("fixed");
    field.setAccessible(true);
    together(() -> data = fixed, call(lookup.unreflectSetter(field), this, 2));
  }

  @ModelCheck(outcomes = {"1", "2"})
  void combinedHandlesOfAVolatileLoseAnUpdate() throws Exception {
    MethodHandle sum =
        lookup.findStatic(Long.class, "sum", methodType(long.class, long.class, long.class));
    MethodHandle next =
        MethodHandles.filterReturnValue(
            lookup.findStaticGetter(MethodHandleTest.class, "total", long.class),
            MethodHandles.insertArguments(sum, 0, 1L));
    MethodHandle increment =
        MethodHandles.foldArguments(
            lookup.findStaticSetter(MethodHandleTest.class, "total", long.class), next);
    together(call(increment), call(increment));
    Outcomes.record(total);
  }

  @ModelCheck(outcomes = "2")
  void atomicUpdatesLoseNone() throws Exception {
    var count = new AtomicInteger();
    MethodHandle increment = lookup.bind(count, "incrementAndGet", methodType(int.class));
    MethodHandle add =
        lookup
            .findVarHandle(MethodHandleTest.class, "data", int.class)
            .toMethodHandle(AccessMode.GET_AND_ADD);
    together(call(increment), call(increment), call(add, this, 1), call(add, this, 1));
    Outcomes.record(Math.min(count.get(), data));
  }

  @ModelCheck(expect = DATA_RACE)
  void aPlainModeOfAVarHandle() throws Exception {
    MethodHandle set =
        lookup
            .findVarHandle(MethodHandleTest.class, "data", int.class)
            .toMethodHandle(AccessMode.SET);
    together(call(set, this, 1), () -> data++);
  }

  @ModelCheck(expect = DATA_RACE)
  void aMethodOfTheJdk() throws Exception {
    List<String> list = new ArrayList<>();
    MethodHandle add =
        lookup.findVirtual(List.class, "add", methodType(boolean.class, Object.class));
    together(call(add.bindTo(list), "a"), list::size);
  }

  @ModelCheck(expect = DATA_RACE)
  void aConstructorOfTheJdk() throws Exception {
    List<String> list = new ArrayList<>();
    MethodHandle copy =
        lookup.findConstructor(ArrayList.class, methodType(void.class, Collection.class));
    together(call(copy, list), () -> list.add("a"));
  }

  @ModelCheck(expect = DATA_RACE)
  void anOverriddenMethodOfTheJdk() throws Exception {
    var names = new Names();
    together(call(Names.inheritedSize(), names), () -> names.add("a"));
  }

  @ModelCheck(expect = DATA_RACE)
  void anElement() throws Exception {
    int[] array = new int[1];
    together(
        call(MethodHandles.arrayElementSetter(int[].class), array, 0, 1), () -> data = array[0]);
  }

  @ModelCheck(expect = DATA_RACE)
  void aSpreadArray() throws Exception {
    int[] array = new int[1];
    MethodHandle first = MethodHandles.identity(int.class).asSpreader(int[].class, 1);
    together(call(first, (Object) array), () -> array[0] = 1);
  }

  @ModelCheck(expect = DATA_RACE)
  void theArrayOfArguments() throws Exception {
    Object[] arguments = {"a"};
    together(call(MethodHandles.identity(String.class), arguments), () -> arguments[0] = "b");
  }

  @ModelCheck(expect = DATA_RACE)
  void aLambdaMadeByHand() throws Throwable {
    var list = new ArrayList<String>();
    together(sizeOf(list)::getAsInt, () -> list.add("a"));
  }

  @ModelCheck(outcomes = {"1", "2"})
  void aHandlerThatCatchesEverything() throws Exception {
    MethodHandle add = lookup.bind(this, "add", methodType(void.class));
    MethodHandle ignoring =
        MethodHandles.catchException(
            add, Throwable.class, MethodHandles.empty(methodType(void.class, Throwable.class)));
    together(call(ignoring), call(ignoring));
    Outcomes.record(total);
  }

  @Test
  void handlesGiveTheseResultsOnTheJvm() throws Throwable {
    handlesGiveTheseResultsUnderTheChecker();
  }

  @ModelCheck
  void handlesGiveTheseResultsUnderTheChecker() throws Throwable {
    MethodHandle length = lookup.findVirtual(StringBuilder.class, "length", methodType(int.class));
    assertEquals(2, (int) length.invokeExact(new StringBuilder("ab")));
    assertEquals(2L, (long) length.invoke((Object) new StringBuilder("ab")));
    assertThrows(WrongMethodTypeException.class, () -> length.invokeExact("ab"));
    assertThrows(NullPointerException.class, () -> length.invoke(null));
    assertEquals("length", lookup.revealDirect(length).getName());
    Method format = String.class.getMethod("format", String.class, Object[].class);
    assertEquals("1a", lookup.unreflect(format).invoke("%d%s", 1, "a"));
    assertEquals("1", lookup.unreflect(format).invokeWithArguments(List.of("%d", 1)));
    assertEquals(format, MethodHandles.reflectAs(Method.class, lookup.unreflect(format)));
    assertEquals(0, Names.inheritedSize().invoke(new Names()));
    assertEquals(1, sizeOf(new ArrayList<>(List.of("a"))).getAsInt());
    assertEquals(1, lookup.findGetter(MethodHandleTest.class, "fixed", int.class).invoke(this));
    assertEquals(
        Thread.currentThread(),
        lookup.findStatic(Thread.class, "currentThread", methodType(Thread.class)).invoke());
    MethodHandle clone =
        MethodHandles.publicLookup().findVirtual(int[].class, "clone", methodType(Object.class));
    assertEquals(7, ((int[]) clone.invoke(new int[] {7}))[0]);
    MethodHandle exact =
        MethodHandles.varHandleExactInvoker(
            AccessMode.GET, methodType(int.class, MethodHandleTest.class));
    assertEquals(
        0, exact.invoke(lookup.findVarHandle(MethodHandleTest.class, "data", int.class), this));
    assertThrows(
        IllegalAccessException.class, () -> lookup.findGetter(ArrayList.class, "size", int.class));
  }

  void add() {
    total++;
  }

  private IntSupplier sizeOf(ArrayList<String> list) throws Throwable {
    MethodHandle size = lookup.findVirtual(List.class, "size", methodType(int.class));
    return (IntSupplier)
        LambdaMetafactory.metafactory(
                lookup,
                "getAsInt",
                methodType(IntSupplier.class, ArrayList.class),
                methodType(int.class),
                size,
                methodType(int.class))
            .getTarget()
            .invokeExact(list);
  }

  private static Tasks.Task call(MethodHandle handle, Object... arguments) {
    return () -> {
      try {
        handle.invokeWithArguments(arguments);
      } catch (Throwable thrown) {
        throw new AssertionError(thrown);
      }
    };
  }
}
