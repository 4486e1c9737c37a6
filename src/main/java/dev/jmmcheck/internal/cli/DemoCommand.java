package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.check.ReplayCommand;
import dev.jmmcheck.internal.demo.CheckedLesson;
import dev.jmmcheck.internal.demo.CourseSite;
import dev.jmmcheck.internal.demo.CourseText;
import dev.jmmcheck.internal.demo.Lesson;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The command {@code demo}. */
final class DemoCommand {
  private static final Duration ON_REAL_THREADS = Duration.ofSeconds(1);

  private DemoCommand() {}

  static int run(Arguments arguments, PrintStream out) {
    arguments.refuseTogether(Grammar.COPY, Grammar.HTML);
    arguments.refuseTogether(Grammar.COPY, Grammar.REAL);
    List<String> operands = arguments.operands();
    List<Lesson> lessons =
        operands.isEmpty() || operands.get(0).equals("all")
            ? Lesson.ALL
            : List.of(Lesson.named(operands.get(0)));
    Optional<Path> copies = arguments.path(Grammar.COPY);
    if (copies.isPresent()) {
      lessons.forEach(lesson -> out.println("Wrote " + copy(lesson, copies.get())));
    } else if (operands.isEmpty()
        && arguments.path(Grammar.HTML).isEmpty()
        && !arguments.flag(Grammar.REAL)) {
      out.println(CourseText.contents());
    } else {
      runLessons(lessons, arguments, out);
    }
    return ExitCode.OK;
  }

  private static void runLessons(List<Lesson> lessons, Arguments arguments, PrintStream out) {
    Optional<Path> site = arguments.path(Grammar.HTML);
    Path traces = arguments.options().traces();
    Duration real = arguments.flag(Grammar.REAL) ? ON_REAL_THREADS : Duration.ZERO;
    List<CheckedLesson> course = new ArrayList<>();
    try (var code = new UserCode("")) {
      lessons.forEach(lesson -> code.addText(lesson.fileName(), lesson.source()));
      for (Lesson lesson : lessons) {
        var checked = new CheckedLesson(lesson, code.loader(), real);
        if (site.isEmpty()) {
          out.print(course.isEmpty() ? "" : "\n\n");
          print(checked, traces.resolve(lesson.traceName()), out);
        }
        course.add(checked);
      }
    }
    site.ifPresent(folder -> out.println("Wrote " + CourseSite.write(course, folder)));
  }

  private static void print(CheckedLesson checked, Path trace, PrintStream out) {
    out.println(CourseText.of(checked, ReplayCommand.quote(List.of(trace.toString()))));
    try {
      TraceFile.write(checked.failure(), trace);
    } catch (Refusal e) {
      // The lesson has been printed, so a trace that cannot be saved is not an error.
      out.println("\n" + e.getMessage());
    }
  }

  private static Path copy(Lesson lesson, Path folder) {
    Path file = folder.resolve(lesson.fileName());
    try {
      if (Files.exists(file) && !isCopy(file, lesson)) {
        throw new Refusal(
            file + ": is there already and may hold your work; move it, or give another folder");
      }
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return Files.writeString(file, lesson.source());
    } catch (IOException e) {
      throw new Refusal(file + ": " + TextFiles.reason(e), e);
    }
  }

  private static boolean isCopy(Path file, Lesson lesson) throws IOException {
    byte[] source = lesson.source().getBytes(UTF_8);
    return Files.size(file) == source.length && Arrays.equals(Files.readAllBytes(file), source);
  }
}
