package dev.jmmcheck.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds every method of every cell to what a VarHandle does with the same arguments. */
class CellsTest {
  @ParameterizedTest
  @ValueSource(classes = {IntCell.class, LongCell.class, RefCell.class})
  void hasEveryAccessModeThatAppliesAndNoOtherMethod(Class<?> cell) throws Exception {
    assertThat(methods(cell).stream().map(Method::getName))
        .containsExactlyInAnyOrderElementsOf(modes(cell).stream().map(CellsTest::name).toList());
  }

  @ParameterizedTest
  @ValueSource(classes = {IntCell.class, LongCell.class, RefCell.class})
  void hasOnePlainField(Class<?> cell) {
    assertThat(cell.getDeclaredFields())
        .singleElement()
        .satisfies(
            field -> {
              assertThat(field.getName()).isEqualTo("value");
              assertThat(field.getModifiers()).isEqualTo(Modifier.PRIVATE);
            });
  }

  @Test
  void startsWithTheDefaultValue() {
    assertThat(new IntCell().getPlain()).isZero();
    assertThat(new LongCell().getPlain()).isZero();
    assertThat(new RefCell<String>().getPlain()).isNull();
  }

  @Property(tries = 50, seed = "1")
  void actsLikeAVarHandle(
      @ForAll long initial, @ForAll long other, @ForAll long operand, @ForAll boolean match)
      throws Throwable {
    long expected = match ? initial : other;
    compare(IntCell.class, (int) initial, (int) expected, (int) operand);
    compare(LongCell.class, initial, expected, operand);
    String first = "a" + initial;
    compare(RefCell.class, first, match ? first : new String(first), "b" + operand);
  }

  @Test
  void losesNoUpdateOnOrdinaryThreads() {
    IntCell ints = new IntCell();
    LongCell longs = new LongCell();
    RefCell<Integer> references = new RefCell<>(0);
    Runnable adder =
        () -> {
          for (int i = 0; i < 10_000; i++) {
            ints.getAndAddRelease(1);
            longs.getAndAddAcquire(1L << 32);
            Spin.until(
                () -> {
                  Integer old = references.getAcquire();
                  return references.weakCompareAndSet(old, old + 1);
                });
          }
        };
    Threads.run(adder, adder, adder);
    assertThat(ints.getPlain()).isEqualTo(30_000);
    assertThat(longs.getPlain()).isEqualTo(30_000L << 32);
    assertThat(references.getPlain()).isEqualTo(30_000);
  }

  @Test
  void fencesPublishPlainData() {
    IntCell data = new IntCell();
    IntCell ready = new IntCell();
    Threads.run(
        () -> {
          Spin.until(() -> ready.getOpaque() == 1);
          Fence.acquire();
          assertThat(data.getPlain()).isEqualTo(42);
        },
        () -> {
          data.setPlain(42);
          Fence.release();
          ready.setOpaque(1);
          Fence.full();
        });
  }

  private static void compare(Class<?> type, Object initial, Object expected, Object operand)
      throws Throwable {
    Class<?> valueType = valueType(type);
    VarHandle handle = handle(type);
    for (VarHandle.AccessMode mode : modes(type)) {
      Method method =
          methods(type).stream()
              .filter(m -> m.getName().equals(name(mode)))
              .findAny()
              .orElseThrow();
      List<Object> arguments =
          List.of(expected, operand).subList(2 - method.getParameterCount(), 2);
      Object cell = type.getConstructor(valueType).newInstance(initial);
      Object array = Array.newInstance(valueType, 1);
      handle.set(array, 0, initial);
      List<Object> coordinates = new ArrayList<>(List.of(array, 0));
      coordinates.addAll(arguments);
      boolean weak = mode.methodName().startsWith("weak");
      Object wanted =
          handle
              .toMethodHandle(weak ? VarHandle.AccessMode.COMPARE_AND_SET : mode)
              .invokeWithArguments(coordinates);
      Object found = method.invoke(cell, arguments.toArray());
      for (int tries = 0;
          weak && wanted.equals(true) && found.equals(false) && tries < 1000;
          tries++) {
        found = method.invoke(cell, arguments.toArray());
      }
      assertThat(found).as("the result of %s", method).isEqualTo(wanted);
      assertThat(type.getMethod("getPlain").invoke(cell))
          .as("the value after %s", method)
          .isEqualTo(handle.get(array, 0));
    }
  }

  private static List<Method> methods(Class<?> cell) {
    return Stream.of(cell.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .toList();
  }

  private static List<VarHandle.AccessMode> modes(Class<?> cell) throws Exception {
    return Stream.of(VarHandle.AccessMode.values())
        .filter(handle(cell)::isAccessModeSupported)
        .toList();
  }

  private static VarHandle handle(Class<?> cell) throws Exception {
    return MethodHandles.arrayElementVarHandle(valueType(cell).arrayType());
  }

  private static Class<?> valueType(Class<?> cell) throws Exception {
    return cell.getDeclaredField("value").getType();
  }

  private static String name(VarHandle.AccessMode mode) {
    return mode.methodName().replaceFirst("^(get|set)$", "$1Plain");
  }
}
