package dev.jmmcheck.junit;

import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Lists the extensions that apply to a test, other than JUnit's defaults. JUnit has no public way
 * to ask, so this reads what JUnit reads. It leaves out those that a parameter or a template
 * registers, since {@link TestShape} refuses both.
 */
final class RegisteredExtensions {
  private static final String AUTODETECTION = "junit.jupiter.extensions.autodetection.";

  private RegisteredExtensions() {}

  static Set<Class<?>> of(ExtensionContext test) {
    Set<Class<?>> extensions = new LinkedHashSet<>(autodetected(test));
    for (ExtensionContext level = test; level != null; level = level.getParent().orElse(null)) {
      level.getElement().ifPresent(element -> extensions.addAll(declaredOn(element)));
    }
    for (Object instance : test.getRequiredTestInstances().getAllInstances()) {
      for (Field field :
          ReflectionSupport.findFields(
              instance.getClass(), any -> true, HierarchyTraversalMode.TOP_DOWN)) {
        extensions.addAll(declaredOn(field));
        if (AnnotationSupport.isAnnotated(field, RegisterExtension.class)) {
          extensions.add(classOfValue(field, instance));
        }
      }
    }
    return extensions;
  }

  private static List<Class<? extends Extension>> declaredOn(AnnotatedElement element) {
    return AnnotationSupport.findRepeatableAnnotations(element, ExtendWith.class).stream()
        .flatMap(use -> Stream.of(use.value()))
        .toList();
  }

  private static Class<?> classOfValue(Field field, Object instance) {
    try {
      field.setAccessible(true);
      Object value = field.get(Modifier.isStatic(field.getModifiers()) ? null : instance);
      if (value == null || !Modifier.isFinal(field.getModifiers())) {
        // JUnit read the field earlier, so its value now may not be the one that is registered.
        throw new Refusal("the @RegisterExtension field " + field.getName() + " must be final");
      }
      return value.getClass();
    } catch (IllegalAccessException | InaccessibleObjectException e) {
      throw new Refusal("cannot read the extension in the field " + field.getName(), e);
    }
  }

  private static List<Class<?>> autodetected(ExtensionContext test) {
    if (!Boolean.parseBoolean(setting(test, "enabled", "false"))) {
      return List.of();
    }
    boolean filters = hasAutodetectionFilters();
    String included = filters ? setting(test, "include", "*") : "*";
    String excluded = filters ? setting(test, "exclude", "") : "";
    return ServiceLoader.load(Extension.class).stream()
        .<Class<?>>map(ServiceLoader.Provider::type)
        .filter(type -> matches(type, included) && !matches(type, excluded))
        .toList();
  }

  private static String setting(ExtensionContext test, String name, String otherwise) {
    return test.getConfigurationParameter(AUTODETECTION + name)
        .map(String::trim)
        .filter(value -> !value.isEmpty())
        .orElse(otherwise);
  }

  /** JUnit ignores the filters before 5.12, the release that added this interface too. */
  private static boolean hasAutodetectionFilters() {
    String added = Extension.class.getPackageName() + ".PreInterruptCallback";
    return ReflectionSupport.tryToLoadClass(added).toOptional().isPresent();
  }

  /** In JUnit's patterns a star is one or more characters, and a dot is a dot or a dollar. */
  private static boolean matches(Class<?> type, String patterns) {
    return Stream.of(patterns.split(","))
        .map(
            pattern ->
                Stream.of(pattern.trim().split(""))
                    .map(c -> c.equals("*") ? ".+" : c.equals(".") ? "[.$]" : Pattern.quote(c))
                    .collect(Collectors.joining()))
        .anyMatch(type.getName()::matches);
  }
}
