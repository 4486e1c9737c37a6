package dev.jmmcheck.internal.scenario;

import java.util.List;

/** The names that the user has given with {@code --allow-race}. */
public record RaceNames(List<String> names) {
  /** Whether one is the end of what a report calls a variable, such as {@code Cache.hash}. */
  public boolean includeVariable(String variable) {
    String dotted = dotted(variable);
    return names.stream().anyMatch(name -> dotted.endsWith(dotted(name)));
  }

  /**
   * Whether one names a field, or a package that it is in or below.
   *
   * @param field with its declaring class in full, such as {@code com.example.Cache$Entry.hash}
   */
  public boolean includeField(String field) {
    String inPackage = packageOf(field) + ".";
    return includeVariable(field)
        || names.stream()
            .anyMatch(
                name ->
                    inPackage.startsWith(
                        name.endsWith(".*") ? name.substring(0, name.length() - 1) : name + "."));
  }

  /** Empty for the unnamed package. */
  public static String packageOf(String field) {
    return field.substring(0, Math.max(0, field.lastIndexOf('.', field.lastIndexOf('.') - 1)));
  }

  private static String dotted(String name) {
    return "." + name.replace('$', '.').replace('#', '.');
  }
}
