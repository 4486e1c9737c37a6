package dev.jmmcheck.internal.trace;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * What an engine found. The scenario is verified only if there is neither a failure nor a limit.
 *
 * @param failure the failing execution, if one was found
 * @param thrown the throwable behind a failure of kind assertion, if it lives in this JVM
 * @param limitReached why the search stopped early, if it did
 * @param executions the complete executions
 * @param blocked the executions dropped because a thread still waited
 * @param outcomes how many complete executions recorded each outcome
 * @param notes the names of the {@link Assumption}s that the result rests on
 * @param sawRace whether an allowed race occurred
 * @param racyOutcomes the outcomes that some execution with an allowed race recorded
 * @param noteLines the user's lines behind each note that has any
 * @param racyFields all that were found, if the failure is a data race
 * @param samples how many random executions were run, if they found the failure or the search has
 *     not ended
 * @param outlook the size of a search that ran out of time, if that could be estimated
 * @param cyclic what the second pass has added, which the other counts leave out
 */
public record Findings(
    @Nullable Trace failure,
    @Nullable Throwable thrown,
    @Nullable String limitReached,
    long executions,
    long blocked,
    SortedMap<String, Long> outcomes,
    List<String> notes,
    boolean sawRace,
    Set<String> racyOutcomes,
    Map<String, List<SourceLine>> noteLines,
    RacyFields racyFields,
    long samples,
    @Nullable Outlook outlook,
    CyclicExecutions cyclic) {

  /** For an engine that cannot tell which executions raced: any outcome may be a racy one. */
  public Findings(
      @Nullable Trace failure,
      @Nullable Throwable thrown,
      @Nullable String limitReached,
      long executions,
      long blocked,
      SortedMap<String, Long> outcomes,
      List<String> notes,
      boolean sawRace) {
    this(
        failure,
        thrown,
        limitReached,
        executions,
        blocked,
        outcomes,
        notes,
        sawRace,
        sawRace ? outcomes.keySet() : Set.of(),
        Map.of(),
        RacyFields.UNKNOWN,
        0,
        null,
        CyclicExecutions.NONE);
  }

  public Findings withRacyFields(RacyFields found) {
    return new Findings(
        failure,
        thrown,
        limitReached,
        executions,
        blocked,
        outcomes,
        notes,
        sawRace,
        racyOutcomes,
        noteLines,
        found,
        samples,
        outlook,
        cyclic);
  }

  public Findings withSamples(long count) {
    return new Findings(
        failure,
        thrown,
        limitReached,
        executions,
        blocked,
        outcomes,
        notes,
        sawRace,
        racyOutcomes,
        noteLines,
        racyFields,
        count,
        outlook,
        cyclic);
  }

  public Findings withOutlook(@Nullable Outlook ahead) {
    return new Findings(
        failure,
        thrown,
        limitReached,
        executions,
        blocked,
        outcomes,
        notes,
        sawRace,
        racyOutcomes,
        noteLines,
        racyFields,
        samples,
        ahead,
        cyclic);
  }

  /** The same search, with the notes and the executions of its second pass. */
  public Findings withCycles(
      CyclicExecutions found, List<String> newNotes, Map<String, List<SourceLine>> newLines) {
    return new Findings(
        failure,
        thrown,
        limitReached,
        executions,
        blocked,
        outcomes,
        newNotes,
        sawRace,
        racyOutcomes,
        newLines,
        racyFields,
        samples,
        outlook,
        found);
  }

  public Findings withLimit(@Nullable String reached) {
    return new Findings(
        failure,
        thrown,
        reached,
        executions,
        blocked,
        outcomes,
        notes,
        sawRace,
        racyOutcomes,
        noteLines,
        racyFields,
        samples,
        outlook,
        cyclic);
  }

  /** The same search, with the failure of a replay. */
  public Findings withFailureOf(Findings replayed) {
    return new Findings(
        replayed.failure,
        replayed.thrown,
        replayed.limitReached,
        executions,
        blocked,
        outcomes,
        List.of(),
        sawRace,
        racyOutcomes,
        Map.of(),
        racyFields,
        samples,
        outlook,
        cyclic);
  }
}
