package dev.jmmcheck.internal.litmus;

import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * A parsed litmus test.
 *
 * @param locations every location that the file mentions, with its initial value
 * @param shown the places that a state shows
 * @param filter what an execution must satisfy to be counted
 */
record Litmus(
    String name,
    SortedMap<String, Integer> locations,
    List<ThreadCode> threads,
    SortedSet<Place> shown,
    Proposition filter,
    Quantifier quantifier,
    Proposition condition) {

  /** The places whose final values an execution has to report. */
  List<Place> observed() {
    SortedSet<Place> places = new TreeSet<>(shown);
    filter.addPlacesTo(places);
    return List.copyOf(places);
  }

  /**
   * One thread.
   *
   * @param registers the registers that it uses or initialises, with their initial values
   */
  record ThreadCode(Position position, SortedMap<String, Integer> registers, Statement body) {}
}
