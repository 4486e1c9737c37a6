package dev.jmmcheck.junit;

import dev.jmmcheck.Engine;
import dev.jmmcheck.Model;
import dev.jmmcheck.ViolationKind;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * A test whose every execution is explored. It passes only if the search is complete and nothing
 * fails, or if the {@linkplain #expect expected} violation is found.
 *
 * <p>Each execution has fresh statics and a new instance of the class, and runs the class's
 * {@code @BeforeAll}, {@code @BeforeEach}, {@code @AfterEach} and {@code @AfterAll} methods. An
 * option that is not given comes from its system property, such as {@code jmmcheck.model}.
 *
 * <p>A test with an extension that could change it, such as a callback or an interceptor, is
 * refused. So is one whose assumption fails after a thread has started.
 *
 * <p>With {@code -Djmmcheck.replay=TRACE}, only that trace's execution runs, on real threads that a
 * debugger can stop. Other checks are skipped.
 *
 * <p>With {@code -Djmmcheck.shard=I/N}, one part of the search runs, and the test is skipped unless
 * that part fails. With {@code -Djmmcheck.merge=DIR}, the test is judged on the parts' results.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Test
@ExtendWith({ModelCheckExtension.class, ReplayExtension.class})
public @interface ModelCheck {
  /** The memory model. With several, the test must pass under each. */
  Model[] model() default {};

  /** The engine. With several, the test must pass on each. */
  Engine[] engine() default {};

  /** The site.properties that says where JPF is. By default it is looked for. */
  String site() default "";

  /** Whether to explore the values that data races can give, instead of reporting them. */
  boolean allowRaces() default false;

  /** The fields on which races are allowed, such as {@code Cache.hash}. */
  String[] allowRace() default {};

  /** Whether each thread may return once from a wait or a park for no reason. */
  boolean spuriousWakeups() default false;

  /**
   * Whether the test's own time-outs of a second or more may expire while other threads still run.
   * They also may if {@link #expect} or {@link #outcomes} names what only that can give.
   */
  boolean strictTimeouts() default false;

  /**
   * Whether load buffering is explored to the end, or not at all. By default it is, within a
   * budget.
   */
  boolean[] loadBuffering() default {};

  /** Whether a result with a note, such as {@code clock}, fails the test. */
  boolean failOnNotes() default false;

  /**
   * Whether threads that run the same task are explored in one order, where nothing tells them
   * apart.
   */
  boolean symmetry() default false;

  /** The most threads to search on. */
  int workers() default 0;

  /** The time limit, in seconds. Reaching it fails the test. */
  long timeout() default 0;

  /** The most events in one execution. Going past it fails the test. */
  int maxEvents() default 0;

  /** How many iterations of each loop that has no end of its own are enough to pass. */
  int loopBound() default 0;

  /** How many random executions to run in place of the search. The test passes if none fails. */
  int samples() default 0;

  /** Chooses other random executions. */
  long seed() default 0;

  /** The file, or a folder that exists, in which the search is saved and from which it goes on. */
  String checkpoint() default "";

  /** The Apache Spark master to search on. */
  String spark() default "";

  /** The folder in which an unexpected failure's trace is saved. */
  String traces() default "";

  /** The violation that must be found. With several, any one will do. Its trace is not saved. */
  ViolationKind[] expect() default {};

  /** The exact set of outcomes that the executions must give {@code Outcomes.record}. */
  String[] outcomes() default {};

  /** The same for the executions with load buffering, which {@link #outcomes} leaves out. */
  String[] cyclicOutcomes() default {};
}
