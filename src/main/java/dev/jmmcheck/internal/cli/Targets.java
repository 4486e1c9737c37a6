package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.catalogue.Catalogue;
import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.catalogue.QuotientEntries;
import dev.jmmcheck.internal.check.ClassPaths;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.demo.Lesson;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Finds the code that a command line or a trace names. Close it when the check is over. */
final class Targets implements AutoCloseable {
  private final UserCode code;

  Targets(String classPath) {
    code = new UserCode(classPath);
  }

  Target named(String name, List<String> arguments) {
    Optional<Entry> listed = Catalogue.find(name);
    if (listed.isPresent()) {
      return of(listed.get(), listed.get().scenarioWith(arguments));
    }
    int hash = UserCode.isSource(name) ? -1 : name.lastIndexOf('#');
    String owner = hash < 0 ? name : name.substring(0, hash);
    String method = hash < 0 ? "main" : name.substring(hash + 1);
    if (owner.isEmpty() || method.isEmpty()) {
      throw new Refusal(
          "'" + name + "' is no target: give a catalogue name, Class, Class#method or File.java");
    }
    String className =
        UserCode.isSource(owner) ? code.addSource(Path.of(owner), method) : classNamed(owner);
    return Target.of(new Scenario(className, method, arguments), code.loader(), code.entries());
  }

  /**
   * A trace may come from anyone, so it can name only the catalogue, a lesson or the user's own
   * code.
   */
  Target ofTrace(Trace trace) {
    Scenario scenario = trace.scenario();
    Entry sameMethod = null;
    for (Entry entry : Catalogue.entries()) {
      if (entry.scenario().className().equals(scenario.className())
          && entry.scenario().methodName().equals(scenario.methodName())) {
        if (entry.overrides().equals(trace.semantics().overrides())) {
          return of(entry, scenario);
        }
        sameMethod = entry;
      }
    }
    if (sameMethod != null) {
      return Target.of(scenario, code.loader(), code.entries());
    }
    Optional<Class<?>> type = code.find(scenario.className());
    Optional<Lesson> lesson = Lesson.ofClass(scenario.className());
    if (type.isEmpty() && lesson.isPresent()) {
      code.addText(lesson.get().fileName(), lesson.get().source());
      type = code.find(scenario.className());
    }
    if (type.isEmpty()) {
      throw new Refusal(
          "its class "
              + Spelling.printable(scenario.className())
              + " is not on the class path; give its folder, jar or .java file with --class-path");
    }
    Optional<Path> location = ClassPaths.locationOf(type.get());
    if (location.isEmpty() || location.equals(ClassPaths.ofChecker())) {
      throw new Refusal(
          "will not run "
              + scenario.className()
              + ": it is not from your class path or the catalogue");
    }
    return Target.of(scenario, code.loader(), code.entries());
  }

  /** Prefers the catalogue's client that names the object's states, where it has one. */
  Target forQuotient(String name, List<String> arguments) {
    Optional<Entry> listed = QuotientEntries.find(name);
    if (listed.isEmpty()) {
      return named(name, arguments);
    }
    if (arguments.size() == 1 && !arguments.get(0).contains("/")) {
      throw new Refusal(
          name
              + ": a quotient is of one client, BEFORE/THREAD,THREAD/AFTER, such as "
              + listed.get().scenario().arguments().get(0));
    }
    return of(listed.get(), listed.get().scenarioWith(arguments));
  }

  @Override
  public void close() {
    code.close();
  }

  /** The user's class path may hold an edited copy of the entry's structure. */
  private Target of(Entry entry, Scenario scenario) {
    List<String> sizes = scenario.equals(entry.scenario()) ? List.of() : scenario.arguments();
    return new Target(
        entry.name(), sizes, scenario, entry.overrides(), code.loader(), code.entries());
  }

  /** The binary name of a class, which may be given as Outer.Inner as well as Outer$Inner. */
  private String classNamed(String name) {
    var binary = new StringBuilder(name);
    while (code.find(binary.toString()).isEmpty()) {
      int dot = binary.lastIndexOf(".");
      if (dot < 0) {
        throw new Refusal(whyUnknown(name));
      }
      binary.setCharAt(dot, '$');
    }
    return binary.toString();
  }

  private static String whyUnknown(String name) {
    if (name.endsWith(".litmus")) {
      return name + " is a litmus test: use 'jmmcheck litmus'";
    }
    if (Files.exists(Path.of(name))) {
      return name
          + " is not a .java file; for compiled code give the class's name and --class-path";
    }
    List<String> similar =
        Catalogue.entries().stream()
            .map(Entry::name)
            .filter(known -> known.contains(name))
            .toList();
    return name
        + " is neither in the catalogue (see 'jmmcheck list')"
        + " nor a class on the class path (see --class-path)"
        + (similar.isEmpty() ? "" : "\nDid you mean " + String.join(", ", similar) + "?");
  }
}
