package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.catalogue.Catalogue;
import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.DividedSearch;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.litmus.LitmusEngine;
import dev.jmmcheck.internal.litmus.LitmusRunner;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Runs one command line, and turns whatever happens into output and an exit code. */
final class Cli {
  private static final Set<String> GIVE_A_VERDICT =
      Set.of("check", "merge", "replay", "advise", "quotient");

  private final Properties properties;
  private final InputStream in;
  private final PrintStream out;
  private final PrintStream err;

  Cli(Properties properties, PrintStream out, PrintStream err) {
    this(properties, System.in, out, err);
  }

  Cli(Properties properties, InputStream in, PrintStream out, PrintStream err) {
    this.in = in;
    this.properties = properties;
    this.out = out;
    this.err = err;
  }

  int run(String... args) {
    try {
      return dispatch(Grammar.parser().parseArgs(args));
    } catch (ParameterException e) {
      err.println("jmmcheck: " + Grammar.usageError(e));
      err.println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return ExitCode.REFUSED;
    } catch (Refusal | InvalidPathException e) {
      err.println("jmmcheck: " + e.getMessage());
      return ExitCode.REFUSED;
    } catch (Throwable crash) {
      err.println("jmmcheck: internal error, which says nothing about the scenario:");
      crash.printStackTrace(err);
      return ExitCode.INTERNAL_ERROR;
    }
  }

  private int dispatch(ParseResult root) {
    for (CommandLine command : root.asCommandLineList()) {
      if (command.isUsageHelpRequested()) {
        command.usage(out);
        return ExitCode.OK;
      }
      if (command.isVersionHelpRequested()) {
        command.printVersionHelp(out);
        return ExitCode.OK;
      }
    }
    if (!root.hasSubcommand()) {
      root.commandSpec().commandLine().usage(err);
      return ExitCode.REFUSED;
    }
    var arguments = new Arguments(root.subcommand(), properties);
    String name = root.subcommand().commandSpec().name();
    try {
      return runCommand(name, arguments);
    } catch (OutOfMemoryError e) {
      return stoppedEarly("out of memory; give it more, as in JAVA_OPTS=-Xmx4g", name, arguments);
    } catch (RuntimeException e) {
      // An interrupt closes the file that is being read, which then looks like bad input.
      if (Thread.currentThread().isInterrupted()) {
        return stoppedEarly("the command was interrupted", name, arguments);
      }
      throw e;
    }
  }

  private int stoppedEarly(String limit, String command, Arguments arguments) {
    err.println("jmmcheck: incomplete: " + limit);
    if (arguments.json() && GIVE_A_VERDICT.contains(command)) {
      out.println(JsonOutput.incomplete(limit));
    }
    return ExitCode.INCOMPLETE;
  }

  private int runCommand(String name, Arguments arguments) {
    return switch (name) {
      case "check" -> check(arguments);
      case "merge" -> merge(arguments);
      case "advise" -> AdviseCommand.run(arguments, out);
      case "quotient" -> QuotientCommand.run(arguments, out);
      case "replay" -> replay(arguments);
      case "show" -> new TraceViews(arguments, out, err).show();
      case "demo" -> DemoCommand.run(arguments, out);
      case "list" -> list(arguments);
      case "litmus" -> litmus(arguments);
      default -> throw new IllegalStateException("nothing runs the command " + name);
    };
  }

  private int check(Arguments arguments) {
    Options options = arguments.options();
    List<String> operands = arguments.operands();
    try (var targets = new Targets(arguments.classPath())) {
      var target = targets.named(operands.get(0), operands.subList(1, operands.size()));
      return print(Conclusion.check(target, options).withTraceSaved(), arguments);
    }
  }

  /** Of several searches, a violation counts before an incomplete one. */
  private int merge(Arguments arguments) {
    List<Path> paths = arguments.operands().stream().map(Path::of).toList();
    int worst = ExitCode.OK;
    for (Conclusion conclusion : DividedSearch.merge(paths, arguments.options())) {
      int code = print(conclusion.withTraceSaved(), arguments);
      worst = worst == ExitCode.VIOLATED || code == ExitCode.OK ? worst : code;
    }
    return worst;
  }

  private int replay(Arguments arguments) {
    arguments.refuseTogether(Grammar.STEP, Grammar.JSON);
    Options options = arguments.options();
    Path file = Path.of(arguments.operands().get(0));
    Trace trace = TraceFile.read(file);
    try (var targets = new Targets(arguments.classPath())) {
      requireAgreement(arguments, trace.semantics());
      Conclusion conclusion = Conclusion.replay(targets.ofTrace(trace), options, trace, file);
      Trace replayed = conclusion.findings().failure();
      if (replayed == null || !arguments.flag(Grammar.STEP)) {
        return print(conclusion, arguments);
      }
      out.println(conclusion.headline());
      new TraceViews(arguments, out, err).step(replayed, in);
      return ExitCode.of(conclusion);
    } catch (Refusal e) {
      throw new Refusal(file + ": " + e.getMessage(), e);
    }
  }

  /** A trace carries its own semantics, so an option that asks for others must not be ignored. */
  private static void requireAgreement(Arguments arguments, Semantics saved) {
    Semantics asked = arguments.options().semantics(List.of());
    if ((arguments.has(Setting.MODEL) && asked.model() != saved.model())
        || (arguments.has(Setting.ALLOW_RACES) && asked.allowAllRaces() != saved.allowAllRaces())
        || (arguments.has(Setting.ALLOW_RACE)
            && !saved.allowedRaces().containsAll(asked.allowedRaces()))) {
      throw new Refusal(
          "a replay keeps the model and the allowed races of its trace; use check to change them");
    }
    if (arguments.has(Setting.SPURIOUS_WAKEUPS)
        && asked.spuriousWakeups() != saved.spuriousWakeups()) {
      throw new Refusal("a replay keeps the wake-ups of its trace; use check to change them");
    }
    if (arguments.has(Setting.STRICT_TIMEOUTS) && saved.guards() && !asked.guards()) {
      throw new Refusal("a replay keeps the time-outs of its trace; use check to change them");
    }
  }

  private int list(Arguments arguments) {
    List<Entry> entries = Catalogue.entries();
    out.println(arguments.json() ? JsonOutput.of(entries) : CatalogueListing.of(entries));
    return ExitCode.OK;
  }

  private int litmus(Arguments arguments) {
    Options options = arguments.options();
    return LitmusRunner.run(
        LitmusEngine.chosenBy(options),
        arguments.operands(),
        options.model(),
        options.limits(),
        arguments.json(),
        out,
        err);
  }

  private int print(Conclusion conclusion, Arguments arguments) {
    out.println(
        arguments.json()
            ? JsonOutput.of(conclusion)
            : conclusion.report(arguments.flag(Grammar.ALL)));
    if (arguments.json() && conclusion.saveFailure() != null) {
      err.println("jmmcheck: " + conclusion.saveFailure());
    }
    return ExitCode.of(conclusion);
  }
}
