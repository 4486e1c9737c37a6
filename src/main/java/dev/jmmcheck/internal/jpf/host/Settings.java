package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The settings that JPF may run with. Each has a required value, is a list of known elements, or is
 * known not to change a verdict. Any other is refused.
 */
public final class Settings {
  private static final Pattern HARMLESS =
      anyOf(
          // What to check.
          "jmmcheck\\.(scenario|model|arguments|argument\\.[0-9]+)|classpath",
          // Where things are. A site file names each project's folder, and may not load it.
          "jmmcheck|jpf-[\\w-]+|jpf\\.(app|site|home|version)|extensions|config|config_path",
          "([\\w-]+\\.)?(sourcepath|test_classpath)",
          // What is printed. A key that ends in .class names code to run, and is not among them.
          "(log|report|test\\.report)\\.(?!(.*\\.)?class$).*",
          "jpf\\.print_exception_stack|vm\\.(tree_output|path_output|store_steps)",
          // Limits, which make a check incomplete.
          "search\\.(depth_limit|min_free)",
          // Read only by parts of JPF that the required settings replace or turn off.
          "vm\\.shared\\..*|cg\\.threads\\..*|cg\\.seed|search\\.heuristic\\..*|branch_start",
          "race\\.exclude|jvm\\.nested_init\\.exclude",
          // Listeners that annotations would load. Desugaring removes all annotations.
          "listener\\.(autoload|gov\\.nasa\\.jpf\\.(NonNull|Const))");

  /** JPF's listeners that only print. */
  private static final Pattern PRINTING_LISTENER =
      Pattern.compile(
          "(gov\\.nasa\\.jpf)?\\.listener\\.(ExecTracker|MethodTracker|StateTracker|SearchStats|StateCountEstimator)");

  private static final Set<String> PEER_PACKAGES =
      Set.of(ExtensionCompiler.PACKAGE, "gov.nasa.jpf.vm", "<model>", "<default>");

  /** What jpf-core's build holds. Other code on these paths could replace a class or a peer. */
  private static final Pattern JPF_BUILD =
      Pattern.compile(".*[/\\\\]build[/\\\\](jpf(-annotations|-classes)?\\.jar|classes|examples)");

  private Settings() {}

  /** The copy of jpf-config/jmmcheck.properties that ships in the jar. */
  public static Map<String, String> shipped() {
    return read("jmmcheck.properties");
  }

  /**
   * Refuses the settings in effect, whichever files or arguments they came from, unless all are
   * known.
   */
  public static void check(Map<String, String> settings) {
    Map<String, String> required = read("tested-defaults.properties");
    required.putAll(shipped());
    required.keySet().removeIf(HARMLESS.asMatchPredicate());
    required.forEach(
        (key, needed) -> {
          String value = settings.getOrDefault(key, "not set");
          if (!(key.equals("listener") ? elements(value).contains(needed) : value.equals(needed))) {
            throw new Refusal(
                "JPF's setting %s is %s, but a check needs %s".formatted(key, value, needed));
          }
        });
    new TreeMap<>(settings).forEach((key, value) -> checkKnown(key, value, required));
  }

  private static void checkKnown(String key, String value, Map<String, String> required) {
    Predicate<String> isKnown =
        switch (key) {
          case "listener" ->
              PRINTING_LISTENER.asMatchPredicate().or(name -> name.equals(required.get(key)));
          case "peer_packages" -> PEER_PACKAGES::contains;
          case "native_classpath",
              "jmmcheck.native_classpath",
              "jpf-core.native_classpath",
              "jpf-core.classpath" ->
              JPF_BUILD.asMatchPredicate().or(Settings::isOwnCode);
          case "log.handler.class" ->
              Set.of(ExtensionInstaller.class.getName(), "gov.nasa.jpf.util.LogHandler")::contains;
          default -> element -> required.containsKey(key) || HARMLESS.matcher(key).matches();
        };
    for (String element : elements(value)) {
      if (!isKnown.test(element)) {
        throw new Refusal(
            "JPF's setting %s = %s is not known to leave the verdict unchanged: remove it"
                .formatted(key, element));
      }
    }
  }

  /** JPF splits a list at commas and semicolons. An empty value is one empty element. */
  private static List<String> elements(String value) {
    List<String> elements =
        Stream.of(value.split("[,;]"))
            .map(String::strip)
            .filter(element -> !element.isEmpty())
            .toList();
    return elements.isEmpty() ? List.of("") : elements;
  }

  private static boolean isOwnCode(String path) {
    try {
      return new File(path)
          .getCanonicalFile()
          .equals(CodeSources.of(Settings.class).toFile().getCanonicalFile());
    } catch (IOException e) {
      return false;
    }
  }

  private static Pattern anyOf(String... alternatives) {
    return Pattern.compile(String.join("|", alternatives));
  }

  private static Map<String, String> read(String resource) {
    var file = new Properties();
    try (InputStream text = Settings.class.getResourceAsStream(resource)) {
      file.load(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return asMap(file);
  }

  public static Map<String, String> asMap(Properties properties) {
    Map<String, String> settings = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
    return settings;
  }
}
