package dev.jmmcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Users compile against all that is listed in public-surface.txt: a line may come, but not go. */
class PublicSurfaceTest {
  private static final String LIST = "public-surface.txt";

  @Test
  void isWhatIsListed() throws IOException {
    List<String> actual =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .withImportOption(location -> !location.contains("/dev/jmmcheck/internal/"))
                .importPackages("dev.jmmcheck")
                .stream()
                .<Class<?>>map(JavaClass::reflect)
                .filter(PublicSurfaceTest::isReachable)
                .sorted(Comparator.comparing(Class::getName))
                .flatMap(PublicSurfaceTest::describe)
                .toList();
    Path copy = Files.createDirectories(Path.of("target", "golden")).resolve(LIST);
    Files.write(copy, actual);

    try (InputStream listed = PublicSurfaceTest.class.getResourceAsStream(LIST)) {
      assertThat(actual)
          .as("the public surface; to promise more, copy %s over the list", copy)
          .containsExactlyElementsOf(new String(listed.readAllBytes(), UTF_8).lines().toList());
    }
  }

  private static boolean isReachable(Class<?> type) {
    return type == null
        || (isExposed(type.getModifiers()) && isReachable(type.getEnclosingClass()));
  }

  private static boolean isExposed(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Stream<String> describe(Class<?> type) {
    String supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .filter(parent -> parent != Object.class)
            .map(parent -> " : " + parent.getTypeName())
            .collect(Collectors.joining());
    // Class.toGenericString differs between JDKs.
    String head =
        Modifier.toString(type.getModifiers())
            + " "
            + type.getName()
            + variables(type)
            + supertypes;
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
            .flatMap(Arrays::stream)
            .filter(member -> isExposed(member.getModifiers()) && !member.isSynthetic())
            .map(member -> "  " + signature(member).replace(type.getName() + ".", ""))
            .sorted();
    return Stream.concat(Stream.of(head), members)
        .map(line -> line.replace("public ", "").replace("java.lang.", ""));
  }

  private static String variables(Class<?> type) {
    return Arrays.stream(type.getTypeParameters())
        .map(PublicSurfaceTest::bounded)
        .collect(Collectors.joining());
  }

  private static String bounded(TypeVariable<?> variable) {
    return Arrays.stream(variable.getBounds())
        .filter(bound -> bound != Object.class)
        .map(Type::getTypeName)
        .map(" extends "::concat)
        .collect(Collectors.joining("", "<" + variable.getName(), ">"));
  }

  private static String signature(Member member) {
    if (member instanceof Field field) {
      return field.toGenericString();
    }
    boolean optional = member instanceof Method method && method.getDefaultValue() != null;
    return ((Executable) member).toGenericString() + (optional ? " default" : "");
  }
}
