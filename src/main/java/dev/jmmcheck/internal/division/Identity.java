package dev.jmmcheck.internal.division;

import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.trace.RecordJson;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * All that a search's tree depends on. Parts of a search fit together only if they agree on it.
 *
 * @param classes a digest of the user's class files
 * @param build the same for jmmcheck's own
 */
public record Identity(
    Scenario scenario, Map<String, String> options, String classes, String jdk, String build) {
  public static Identity of(SearchSpec spec, CodeFiles code) {
    return new Identity(
        spec.scenario(), spec.options(), code.digest(), thisJdk(), CodeFiles.digestOfChecker());
  }

  /** The checker runs the JDK's bytecode, which any update may change. */
  public static String thisJdk() {
    return System.getProperty("java.vendor") + " " + Runtime.version();
  }

  /** Tells one check from another, and stays the same when the code changes. */
  public String key() {
    return Digest.of(RecordJson.encode(scenario) + " " + new TreeMap<>(options)).substring(0, 8);
  }

  String digest() {
    return Digest.of(String.join(" ", key(), classes, jdk, build));
  }

  /** What this has that {@code wanted} has not, as in "another JDK"; or null if they agree. */
  @Nullable String differenceFrom(Identity wanted) {
    if (!scenario.equals(wanted.scenario)) {
      return "another scenario (" + describe(scenario) + ", not " + describe(wanted.scenario) + ")";
    }
    if (!build.equals(wanted.build)) {
      return "another build of jmmcheck";
    }
    if (!jdk.equals(wanted.jdk)) {
      return "another JDK (" + Spelling.printable(jdk + ", not " + wanted.jdk) + ")";
    }
    SortedSet<String> names = new TreeSet<>(options.keySet());
    names.addAll(wanted.options.keySet());
    names.removeIf(name -> Objects.equals(options.get(name), wanted.options.get(name)));
    if (!names.isEmpty()) {
      String words = String.join(", ", names).replaceAll("(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
      return "other options (" + Spelling.printable(words) + ")";
    }
    return classes.equals(wanted.classes) ? null : "other class files";
  }

  private static String describe(Scenario scenario) {
    List<String> words = new ArrayList<>(scenario.arguments());
    words.add(0, scenario.className() + "#" + scenario.methodName());
    return Spelling.brief(String.join(" ", words), 200);
  }
}
