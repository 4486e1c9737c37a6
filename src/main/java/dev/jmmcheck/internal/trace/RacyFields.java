package dev.jmmcheck.internal.trace;

import java.util.List;

/**
 * The variables with races that the user has not allowed, in the order in which they were found.
 *
 * @param names as {@code --allow-race} takes them
 * @param commonPackage the innermost package that all their fields are in or below, or empty
 * @param complete whether the search for them came to its end
 */
public record RacyFields(List<String> names, String commonPackage, boolean complete) {
  public static final RacyFields UNKNOWN = new RacyFields(List.of(), "", false);
}
