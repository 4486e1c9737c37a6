package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.report.page.TracePage;
import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.report.text.Stepper;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The ways of looking at a trace: {@code show}, its page, and {@code replay --step}. */
record TraceViews(Arguments arguments, PrintStream out, PrintStream err) {
  private static final int LISTING_LENGTH = 200;

  int show() {
    arguments.refuseTogether(Grammar.HTML, Grammar.JSON);
    Path file = Path.of(arguments.operands().get(0));
    Trace trace = TraceFile.read(file);
    Optional<Path> page = arguments.path(Grammar.HTML);
    if (page.isPresent()) {
      refuseToOverwrite(file, page.get());
      draw(trace, page.get());
    } else {
      out.print(
          arguments.json()
              ? TraceFile.toJson(trace)
              : TextReport.of(trace, arguments.flag(Grammar.ALL)));
    }
    return ExitCode.OK;
  }

  void step(Trace trace, InputStream in) {
    var stepper =
        new Stepper(trace, new Sources(arguments.sourcePath()), arguments.flag(Grammar.ALL), out);
    try {
      stepper.run(new BufferedReader(new InputStreamReader(in, UTF_8)));
    } catch (IOException e) {
      throw new Refusal("cannot read standard input: " + TextFiles.reason(e), e);
    }
  }

  private void draw(Trace trace, Path page) {
    var sources = new Sources(arguments.sourcePath());
    TracePage.of(trace, sources, arguments.flag(Grammar.ALL)).write(page);
    out.println("Wrote " + page);
    if (!sources.missing().isEmpty()) {
      String files = Spelling.brief(String.join(", ", sources.missing()), LISTING_LENGTH);
      err.println(
          "jmmcheck: the page has no source lines of " + files + "; see " + Grammar.SOURCE_PATH);
    }
  }

  private static void refuseToOverwrite(Path trace, Path page) {
    try {
      if (Files.exists(page) && Files.isSameFile(trace, page)) {
        throw new Refusal(page + ": the page would replace the trace; give it another name");
      }
    } catch (IOException e) {
      throw new Refusal(page + ": " + TextFiles.reason(e), e);
    }
  }
}
