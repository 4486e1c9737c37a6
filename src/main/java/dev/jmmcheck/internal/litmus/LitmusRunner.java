package dev.jmmcheck.internal.litmus;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The {@code litmus} command: runs each file, and carries on past one that fails. */
public final class LitmusRunner {
  static final int MAX_FILE_BYTES = 1 << 20;

  private static final int BAD_INPUT = 2;
  private static final int INCOMPLETE = 3;
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private final LitmusEngine engine;
  private final Semantics semantics;
  private final Limits limits;
  private final boolean json;
  private final PrintStream out;
  private final PrintStream err;
  private int exitCode;

  private LitmusRunner(
      LitmusEngine engine,
      MemoryModel model,
      Limits limits,
      boolean json,
      PrintStream out,
      PrintStream err) {
    this.engine = engine;
    this.semantics = new Semantics(model, /* allowAllRaces= */ true, List.of(), List.of());
    this.limits = limits;
    this.json = json;
    this.out = out;
    this.err = err;
  }

  /**
   * Runs files, or folders of them, in the embedded engine. The limits apply to each file.
   *
   * @return 2 if a file was bad, else 3 if one reached a limit, else 0
   */
  public static int run(
      List<String> paths,
      MemoryModel model,
      Limits limits,
      boolean json,
      PrintStream out,
      PrintStream err) {
    return run(LitmusRunner::checkEmbedded, paths, model, limits, json, out, err);
  }

  /** The same, in the given engine. */
  public static int run(
      LitmusEngine engine,
      List<String> paths,
      MemoryModel model,
      Limits limits,
      boolean json,
      PrintStream out,
      PrintStream err) {
    LitmusRunner runner = new LitmusRunner(engine, model, limits, json, out, err);
    paths.forEach(runner::runArgument);
    return runner.exitCode;
  }

  static Findings checkEmbedded(ScenarioClasses classes, Semantics semantics, Limits limits) {
    return EmbeddedEngine.check(classes.scenario(), semantics, limits, classes.loader());
  }

  static Findings checkWithLoadBuffering(
      ScenarioClasses classes, Semantics semantics, Limits limits) {
    Tuning tuning = Tuning.DEFAULT.with(Extra.LOAD_BUFFERING, Extra.ALL_LOAD_BUFFERING);
    return EmbeddedEngine.check(classes.scenario(), semantics, limits, classes.loader(), tuning);
  }

  private void runArgument(String argument) {
    try {
      LitmusFiles.under(argument).forEach(this::runFile);
    } catch (Refusal refusal) {
      reject(argument, refusal);
    }
  }

  private void runFile(String file) {
    try {
      Litmus litmus = LitmusParser.parse(TextFiles.read(Path.of(file), MAX_FILE_BYTES));
      long start = System.nanoTime();
      Findings findings = engine.check(ScenarioCompiler.compile(litmus), semantics, limits);
      Duration time = Duration.ofNanos(System.nanoTime() - start);
      requireNoFailure(findings);
      String limit = findings.limitReached();
      if (limit == null) {
        print(file, litmus, LitmusResult.of(litmus, findings), time);
      } else {
        exitCode = exitCode == BAD_INPUT ? BAD_INPUT : INCOMPLETE;
        printError(file, file + ": incomplete: " + limit, "incomplete");
      }
    } catch (LitmusException fault) {
      exitCode = BAD_INPUT;
      printError(file, file + ":" + fault.position() + ": " + fault.getMessage(), "error");
    } catch (Refusal refusal) {
      reject(file, refusal);
    }
  }

  /** With races allowed and no waiting, only a division can fail. */
  private static void requireNoFailure(Findings findings) {
    Trace failure = findings.failure();
    if (failure != null) {
      String message = failure.violation().message();
      Position division = DivisionByZero.positionIn(message);
      if (division == null) {
        throw new Refusal(message);
      }
      throw new LitmusException(division, "division by zero in some execution");
    }
  }

  private void print(String file, Litmus litmus, LitmusResult result, Duration time) {
    if (json) {
      JsonObject line = lineFor(file);
      line.add("states", GSON.toJsonTree(result.states()));
      line.addProperty("executions", result.executions() - result.cyclic());
      if (result.cyclic() > 0) {
        line.addProperty("cyclicExecutions", result.cyclic());
      }
      line.addProperty("race", result.race());
      line.add("notes", GSON.toJsonTree(result.notes()));
      out.println(GSON.toJson(line));
    } else {
      HerdOutput.lines(litmus, result, time).forEach(out::println);
    }
    out.flush();
  }

  private void reject(String file, Refusal refusal) {
    exitCode = BAD_INPUT;
    String message = String.valueOf(refusal.getMessage());
    printError(file, message.contains(file) ? message : file + ": " + message, "error");
  }

  private void printError(String file, String message, String jsonField) {
    err.println(message);
    if (json) {
      JsonObject line = lineFor(file);
      line.addProperty(jsonField, message);
      out.println(GSON.toJson(line));
      out.flush();
    }
  }

  private static JsonObject lineFor(String file) {
    JsonObject line = new JsonObject();
    line.addProperty("file", file);
    return line;
  }
}
