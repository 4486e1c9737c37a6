package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.quotient.Dot;
import dev.jmmcheck.internal.quotient.Quotient;
import dev.jmmcheck.internal.quotient.QuotientJson;
import dev.jmmcheck.internal.quotient.QuotientPage;
import dev.jmmcheck.internal.quotient.QuotientText;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code quotient}. */
final class QuotientCommand {
  static final String DOT = "--dot";
  static final String SHOW = "--show";
  static final int USUALLY_SHOWN = 3;

  private QuotientCommand() {}

  static int run(Arguments arguments, PrintStream out) {
    Options options = arguments.options();
    if (arguments.has(Setting.MODEL) && options.model() != MemoryModel.SC) {
      throw new Refusal("a quotient is of interleavings, so its model is always sc");
    }
    int shown = shown(arguments);
    Optional<Path> dot = arguments.path(DOT);
    Optional<Path> page = arguments.path(Grammar.HTML);
    List<String> operands = arguments.operands();
    try (var targets = new Targets(arguments.classPath())) {
      Target target = targets.forQuotient(operands.get(0), operands.subList(1, operands.size()));
      Quotient quotient = Quotient.of(target, options, shown);
      if (quotient.check().status() == Conclusion.Status.VIOLATED) {
        Conclusion failed = quotient.check().withTraceSaved();
        out.println(arguments.json() ? JsonOutput.of(failed) : failed.report());
        return ExitCode.VIOLATED;
      }
      dot.ifPresent(file -> write(Dot.of(quotient), file));
      page.ifPresent(QuotientPage.of(quotient)::write);
      out.println(
          arguments.json()
              ? QuotientJson.of(quotient, JsonOutput.toJson(quotient.check()))
              : QuotientText.of(quotient));
      return ExitCode.of(quotient.check());
    }
  }

  private static int shown(Arguments arguments) {
    int shown = USUALLY_SHOWN;
    for (String given : arguments.valuesOf(SHOW)) {
      if (!given.matches("[0-9]{1,9}|all")) {
        throw new Refusal("bad value '" + given + "' for --show: give a whole number, or all");
      }
      shown = given.equals("all") ? Integer.MAX_VALUE : Integer.parseInt(given);
    }
    return shown;
  }

  private static void write(String text, Path file) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new Refusal(file + ": cannot write the graph: " + TextFiles.reason(e), e);
    }
  }
}
