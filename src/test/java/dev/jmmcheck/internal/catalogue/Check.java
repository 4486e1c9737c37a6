package dev.jmmcheck.internal.catalogue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A scenario with its options, and the assertions that the catalogue's tests make about it. */
public record Check(
    Scenario scenario, MemoryModel model, List<ModeOverride> overrides, ClassLoader classes) {
  private static final ClassLoader UNCHANGED = Check.class.getClassLoader();

  public static Check named(String name, int... sizes) {
    Entry entry = Catalogue.find(name).orElseThrow();
    return new Check(
        entry.scenarioWith(strings(sizes)), MemoryModel.JMM, entry.overrides(), UNCHANGED);
  }

  /** The entry with its tiny client. */
  public static Check small(String name) {
    Entry entry = Catalogue.find(name).orElseThrow();
    return new Check(
        entry.scenarioWith(entry.smallArguments()), MemoryModel.JMM, entry.overrides(), UNCHANGED);
  }

  public static Check of(Class<?> client, String method, int... sizes) {
    return new Check(
        new Scenario(client.getName(), method, strings(sizes)),
        MemoryModel.JMM,
        List.of(),
        UNCHANGED);
  }

  public Check under(MemoryModel other) {
    return new Check(scenario, other, overrides, classes);
  }

  public Check with(Class<?> owner, String method, String operation, int ordinal, Mode mode) {
    List<ModeOverride> more = new ArrayList<>(overrides);
    more.add(new ModeOverride(owner.getName(), method, operation, ordinal, mode));
    return new Check(scenario, model, more, classes);
  }

  public Check withOpaque(Class<?> owner, String method, String operation) {
    return with(owner, method, operation, 0, Mode.OPAQUE);
  }

  /** Replaces the client, which is the last argument. */
  public Check running(String script) {
    List<String> arguments = new ArrayList<>(scenario.arguments());
    arguments.set(arguments.size() - 1, script);
    Scenario other = new Scenario(scenario.className(), scenario.methodName(), arguments);
    return new Check(other, model, overrides, classes);
  }

  /** Plants a fault: the void method does nothing. */
  public Check without(Class<?> owner, String method) {
    return new Check(scenario, model, overrides, Mutant.emptying(owner, method));
  }

  /** Plants a fault: the method takes each of its compare-and-sets for a success. */
  public Check ignoringFailure(Class<?> owner, String method) {
    return new Check(scenario, model, overrides, Mutant.ignoringFailure(owner, method));
  }

  /** Plants a fault: the method is synchronized. */
  public Check locking(Class<?> owner, String method) {
    return new Check(scenario, model, overrides, Mutant.locking(owner, method));
  }

  /** Asserts that some execution calls the method. */
  public void reaches(Class<?> owner, String method) {
    Check trapped = new Check(scenario, model, overrides, Mutant.trapping(owner, method));
    assertThat(trapped.failsAssertion()).contains("reached " + method);
  }

  public Findings verifies() {
    Findings findings = run();
    Trace failure = findings.failure();
    assertThat(failure == null ? null : failure.violation()).as("%s", this).isNull();
    assertThat(findings.limitReached()).as("%s", this).isNull();
    assertThat(findings.executions()).as("%s", this).isPositive();
    return findings;
  }

  public Trace fails(Violation.Kind... kinds) {
    Trace failure = run().failure();
    assertThat(failure).as("the failure of %s", this).isNotNull();
    assertThat(failure.violation().kind()).as(failure.violation().message()).isIn(List.of(kinds));
    return failure;
  }

  /** Expects a data race, and returns the name of its location. */
  public String races() {
    Trace failure = fails(Violation.Kind.DATA_RACE);
    return failure.events().get(failure.violation().events().get(0)).location().name();
  }

  /** Expects a history that no order explains, and returns its calls as "poll() 1". */
  public List<String> isNotLinearizable() {
    return fails(Violation.Kind.NOT_LINEARIZABLE).violation().history().calls().stream()
        .map(call -> (call.text() + " " + call.result()).strip())
        .toList();
  }

  /** Expects an uncaught throwable, and returns its message. */
  public String failsAssertion() {
    return fails(Violation.Kind.ASSERTION).violation().message();
  }

  private Findings run() {
    Semantics semantics = new Semantics(model, false, List.of(), overrides);
    return EmbeddedEngine.check(
        scenario, semantics, Limits.DEFAULT, classes, Tuning.DEFAULT.with(Extra.LOAD_BUFFERING));
  }

  private static List<String> strings(int... sizes) {
    return IntStream.of(sizes).mapToObj(Integer::toString).toList();
  }
}
