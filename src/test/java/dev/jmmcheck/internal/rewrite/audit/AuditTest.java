package dev.jmmcheck.internal.rewrite.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.Type;

class AuditTest {
  /** These are only in some releases of the JDK, on some systems, or in JUnit 4. */
  private static final Set<String> NOT_EVERYWHERE =
      Set.of(
          "java/lang/ScopedValue",
          "java/lang/Thread.isVirtual",
          "java/lang/ClassFrameInfo",
          "java/util/concurrent/StructuredTaskScope",
          "jdk/internal/misc/ThreadTracker",
          "org/junit/Assert",
          "sun/nio/fs/UnixFileSystem.getPath",
          "sun/nio/fs/UnixPath",
          "sun/nio/fs/WindowsPath");

  @Test
  void everyEntryNamesSomethingThatExists() {
    assertThat(Audit.names())
        .filteredOn(name -> !name.endsWith("/") && !exists(name))
        .isSubsetOf(NOT_EVERYWHERE);
  }

  @Test
  void theMostSpecificEntryCounts() {
    assertThat(effectOf("java/lang/Math", "abs", "(I)I")).isEqualTo(Effect.VALUE);
    assertThat(effectOf("java/lang/Math", "random", "()D")).isEqualTo(Effect.REFUSED);
    assertThat(effectOf("java/util/Random", "<init>", "()V")).isEqualTo(Effect.REFUSED);
    assertThat(effectOf("java/util/Random", "<init>", "(J)V")).isEqualTo(Effect.CACHES);
    assertThat(effectOf("java/util/Locale$Builder", "build", "()Ljava/util/Locale;"))
        .isEqualTo(Effect.CACHES);
    assertThat(effectOf("javax/naming/InitialContext", "close", "()V")).isEqualTo(Effect.DERIVED);
  }

  @Test
  void noImmutableClassHasASetter() throws ClassNotFoundException {
    List<Method> methods = new ArrayList<>();
    for (String name : Audit.names()) {
      if (Audit.isValue(name) && exists(name)) {
        methods.addAll(List.of(load(name).getMethods()));
      }
    }
    assertThat(methods)
        .isNotEmpty()
        .filteredOn(
            method ->
                !Modifier.isStatic(method.getModifiers()) && method.getReturnType() == void.class)
        .extracting(Method::getName)
        .isSubsetOf(
            "wait",
            "notify",
            "notifyAll",
            "getChars",
            "getBytes",
            "sleep",
            "timedJoin",
            "timedWait",
            "forEach",
            "formatTo",
            "ifPresent",
            "ifPresentOrElse",
            // An ObjectName ignores it.
            "setMBeanServer",
            "throwException");
  }

  private static Effect effectOf(String owner, String name, String descriptor) {
    return Audit.of(owner, name, descriptor).effect();
  }

  private static boolean exists(String name) {
    String[] parts = name.split("\\.");
    try {
      Class<?> type = load(parts[0]);
      List<String> members = new ArrayList<>();
      Stream.of(type.getDeclaredFields()).forEach(field -> members.add(field.getName() + "("));
      Stream.of(type.getDeclaredMethods())
          .forEach(method -> members.add(method.getName() + Type.getMethodDescriptor(method)));
      Stream.of(type.getDeclaredConstructors())
          .forEach(made -> members.add("<init>" + Type.getConstructorDescriptor(made)));
      return parts.length == 1
          || members.stream()
              .anyMatch(
                  member -> member.startsWith(parts[1].contains("(") ? parts[1] : parts[1] + "("));
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name.replace('/', '.'), false, AuditTest.class.getClassLoader());
  }
}
