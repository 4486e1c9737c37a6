package dev.jmmcheck;

import dev.jmmcheck.internal.check.Conclusion;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/** What a check found. */
public final class Result {
  private final Conclusion conclusion;

  Result(Conclusion conclusion) {
    this.conclusion = conclusion;
  }

  public Verdict verdict() {
    return Verdict.valueOf(conclusion.status().name());
  }

  /** The kind of failure, present exactly when the verdict is {@link Verdict#VIOLATED}. */
  public Optional<ViolationKind> violation() {
    return conclusion.violation().map(found -> ViolationKind.valueOf(found.kind().name()));
  }

  /** The complete executions explored: one for each choice of reads-from and coherence order. */
  public long executions() {
    return conclusion.findings().executions();
  }

  /** How many of the executions gave each outcome to {@link Outcomes#record}. */
  public SortedMap<String, Long> outcomes() {
    return Collections.unmodifiableSortedMap(conclusion.findings().outcomes());
  }

  /** The complete executions in which a read sees a write that comes after it. They are extra. */
  public long cyclicExecutions() {
    return conclusion.findings().cyclic().count();
  }

  /** How many of the {@link #cyclicExecutions} gave each outcome. */
  public SortedMap<String, Long> cyclicOutcomes() {
    return Collections.unmodifiableSortedMap(conclusion.findings().cyclic().outcomes());
  }

  /** What the verdict assumes, such as {@code clock}. The report gives the source lines. */
  public List<String> notes() {
    return List.copyOf(conclusion.findings().notes());
  }

  /** The file that holds the failing execution, if one was saved. */
  public Optional<Path> trace() {
    return Optional.ofNullable(conclusion.traceFile());
  }

  /**
   * Returns this result if the scenario was verified.
   *
   * @throws AssertionError with the report, if it was violated or the search was incomplete
   */
  public Result assertVerified() {
    if (verdict() != Verdict.VERIFIED) {
      throw new AssertionError(toString(), conclusion.findings().thrown());
    }
    return this;
  }

  /** The report for people, as the {@code check} command prints it. Its wording may change. */
  @Override
  public String toString() {
    return conclusion.report();
  }
}
