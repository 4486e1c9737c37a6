package dev.jmmcheck.internal.jpf.host;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The JDK code that is known to behave on JPF as on a JVM, read from {@code allowed-library.txt}.
 *
 * <p>An entry is {@code Class: members}, where a member is a name, with or without a descriptor.
 * The member {@code *}, a bare {@code Class} and {@code package.*} cover the ordinary methods,
 * those of nested classes too. A method that is synchronized, or that JPF implements by a native
 * peer, is not ordinary and must be named. Every call that an allowed method makes is looked up in
 * turn.
 */
public final class AllowList {
  private static final String ORDINARY = "*";
  private static final List<Entry> ENTRIES = read();

  /** Who may call a method. Where entries overlap, the first of these applies. */
  public enum Permission {
    /** Anyone, but a JVM may give another result in each run, so the verdict carries a note. */
    HASH_DEPENDENT,
    /** Anyone. */
    CALLABLE,
    /** Only library code, whose use of it has been tested. */
    INTERNAL,
    /** No one. */
    NONE
  }

  /** A line of the list. {@code scope} is a class's binary name, or a package's with ".*". */
  public record Entry(Permission permission, String scope, Set<String> members) {
    private boolean coversOrdinaryMethodsOf(String className) {
      String inPackage = className.substring(0, className.lastIndexOf('.') + 1) + ORDINARY;
      return members.contains(ORDINARY)
          && (className.equals(scope)
              || className.startsWith(scope + "$")
              || inPackage.equals(scope));
    }
  }

  private AllowList() {}

  public static List<Entry> entries() {
    return ENTRIES;
  }

  /** Looks up a method by the class that declares it. */
  public static Permission of(
      String className, String name, String descriptor, boolean isOrdinary) {
    return ENTRIES.stream()
        .filter(
            entry ->
                (isOrdinary && entry.coversOrdinaryMethodsOf(className))
                    || (entry.scope.equals(className)
                        && (entry.members.contains(name)
                            || entry.members.contains(name + descriptor))))
        .map(Entry::permission)
        .min(Permission::compareTo)
        .orElse(Permission.NONE);
  }

  /** Whether a scenario may use some member of this name, which is known before the class loads. */
  public static boolean mayAllow(String className, String name) {
    return ENTRIES.stream()
        .filter(entry -> entry.permission != Permission.INTERNAL)
        .anyMatch(
            entry ->
                entry.coversOrdinaryMethodsOf(className)
                    || (entry.scope.equals(className)
                        && entry.members.stream()
                            .anyMatch(member -> (member + "(").startsWith(name + "("))));
  }

  private static List<Entry> read() {
    String text;
    try (InputStream file = AllowList.class.getResourceAsStream("allowed-library.txt")) {
      text = new String(file.readAllBytes(), US_ASCII);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<Entry> entries = new ArrayList<>();
    Permission section = Permission.NONE;
    // An indented line continues the one before it.
    for (String line : text.replaceAll("\\R +", " ").lines().toList()) {
      if (line.startsWith("[")) {
        String title = line.substring(1, line.length() - 1);
        section = Permission.valueOf(title.toUpperCase(Locale.ROOT).replace('-', '_'));
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        String[] parts = line.split(": ", 2);
        Set<String> members = parts.length == 1 ? Set.of(ORDINARY) : Set.of(parts[1].split(" "));
        entries.add(new Entry(section, parts[0], members));
      }
    }
    return List.copyOf(entries);
  }
}
