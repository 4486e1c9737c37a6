package dev.jmmcheck.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Catalogue;
import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import example.traces.Faults;
import java.util.List;
import java.util.stream.Stream;

/** Traces that the engine records, by the name of a catalogue entry or of a method of Faults. */
public final class RealTraces {
  static final ClassLoader CLASSES = RealTraces.class.getClassLoader();

  private RealTraces() {}

  public static Stream<String> faults() {
    return Stream.of(
        "staleRead",
        "storeBuffering",
        "lostUpdate",
        "unsafePublication",
        "lockNeverReleased",
        "plainFlag",
        "spuriousFailure",
        "noThreads",
        "lockOrder",
        "sharedList");
  }

  public static Stream<String> all() {
    return Stream.concat(
        faults(),
        Catalogue.entries().stream().filter(entry -> entry.expected() != null).map(Entry::name));
  }

  public static Trace of(String name) {
    return of(name, MemoryModel.JMM, name.equals("plainFlag") ? List.of("Faults.done") : List.of());
  }

  public static Trace of(String name, MemoryModel model, List<String> allowedRaces) {
    Trace trace = check(name, model, allowedRaces).failure();
    assertThat(trace).as("the failure of %s", name).isNotNull();
    return trace;
  }

  public static Findings check(String name, MemoryModel model, List<String> allowedRaces) {
    Entry entry = Catalogue.find(name).orElse(null);
    return EmbeddedEngine.check(
        entry == null ? new Scenario(Faults.class.getName(), name, List.of()) : entry.scenario(),
        new Semantics(model, false, allowedRaces, entry == null ? List.of() : entry.overrides()),
        Limits.DEFAULT,
        CLASSES);
  }
}
