package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.jpf.host.ExitCode;
import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.jpf.host.Settings;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Spelling;
import java.io.File;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A check that JPF's own RunJPF.jar starts. It ends with the verdict and its exit code. */
public final class Standalone {
  private final ClassLoader classes;

  private Standalone(ClassLoader classes) {
    this.classes = classes;
  }

  /**
   * Makes the job that a .jpf file describes.
   *
   * @param settings those in effect
   * @param written the same before JPF has interpreted them
   */
  public static Job job(
      Map<String, String> settings, Map<String, String> written, List<File> classPath) {
    var standalone = new Standalone(loaderOf(classPath));
    try {
      Settings.check(settings);
      List<String> arguments = ScenarioArguments.from(written);
      String target = settings.getOrDefault("jmmcheck.scenario", "");
      String model = settings.getOrDefault("jmmcheck.model", "jmm");
      if (target.isEmpty()) {
        throw new Refusal("the setting jmmcheck.scenario is missing");
      }
      String[] names = target.split("#", 2);
      var scenario = new Scenario(names[0], names.length > 1 ? names[1] : "main", arguments);
      var semantics = new Semantics(modelOf(model), false, List.of(), List.of());
      return new Job(
          Requests.of(scenario, semantics, Limits.DEFAULT, standalone.classes, Map.of()),
          new ScenarioClasses(standalone.classes),
          standalone::report);
    } catch (Refusal e) {
      System.err.println("jmmcheck: " + e.getMessage());
      throw e;
    }
  }

  private static MemoryModel modelOf(String name) {
    return Arrays.stream(MemoryModel.values())
        .filter(model -> Spelling.of(model).equals(name))
        .findAny()
        .orElseThrow(() -> new Refusal("jmmcheck.model must be jmm, tso or sc, but is " + name));
  }

  private static ClassLoader loaderOf(List<File> classPath) {
    URL[] entries = new URL[classPath.size()];
    for (int i = 0; i < entries.length; i++) {
      try {
        entries[i] = classPath.get(i).toURI().toURL();
      } catch (MalformedURLException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new URLClassLoader(entries, Standalone.class.getClassLoader());
  }

  private void report(Reply reply) {
    if (reply.status() == Reply.Status.SEARCHING) {
      return;
    }
    try {
      Findings findings = JpfEngine.findings(reply, Limits.DEFAULT, classes);
      if (findings.failure() != null) {
        System.out.print(TextReport.of(findings.failure()));
        conclude("violated", 1);
      } else if (findings.limitReached() != null) {
        conclude("incomplete: " + findings.limitReached(), 3);
      } else {
        findings
            .outcomes()
            .forEach((outcome, count) -> System.out.println(count + " x " + outcome));
        findings.notes().forEach(note -> System.out.println("note: " + note));
        long count = findings.executions();
        conclude("verified, " + count + (count == 1 ? " execution" : " executions"), 0);
      }
    } catch (Refusal e) {
      conclude("no verdict: " + e.getMessage(), 2);
    }
  }

  private static void conclude(String verdict, int code) {
    System.out.println("jmmcheck: " + verdict);
    ExitCode.set(code);
  }
}
