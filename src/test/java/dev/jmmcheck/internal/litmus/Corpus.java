package dev.jmmcheck.internal.litmus;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.jmmcheck.internal.model.MemoryModel;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Litmus files with herd7's answers, which an expected.jsonl beside them lists. */
final class Corpus {
  private static final String PROPERTY = "jmmcheck.litmus.corpus";

  private Corpus() {}

  /** States and execution count under one model. */
  record Answer(List<String> states, long executions) {}

  /** One file under one model. The race and load-buffering facts are those of jmm. */
  record Case(Path file, MemoryModel model, Answer answer, boolean race, boolean loadBuffering) {
    @Override
    public String toString() {
      return file.getFileName() + " under " + model;
    }
  }

  static List<Case> bundled() throws IOException, URISyntaxException {
    return under(Path.of(Corpus.class.getResource("/litmus").toURI()));
  }

  static List<Case> external() throws IOException {
    String folder = System.getProperty(PROPERTY, "");
    Assumptions.assumeFalse(folder.isEmpty(), "-D" + PROPERTY + "=FOLDER names no further corpus");
    return under(Path.of(folder));
  }

  private static List<Case> under(Path folder) throws IOException {
    List<Case> cases = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder.toRealPath())) {
      for (Path list : files.filter(file -> file.endsWith("expected.jsonl")).sorted().toList()) {
        for (String line : Files.readAllLines(list)) {
          addCases(list, JsonParser.parseString(line).getAsJsonObject(), cases);
        }
      }
    }
    if (cases.isEmpty()) {
      throw new IOException("no expected.jsonl under " + folder);
    }
    return cases;
  }

  private static void addCases(Path list, JsonObject line, List<Case> cases) {
    for (MemoryModel model : MemoryModel.values()) {
      String key = model.name().toLowerCase(Locale.ROOT);
      if (line.has(key)) {
        cases.add(
            new Case(
                list.resolveSibling(line.get("file").getAsString()),
                model,
                new Gson().fromJson(line.get(key), Answer.class),
                line.get("race").getAsBoolean(),
                line.get("load_buffering").getAsBoolean()));
      }
    }
  }
}
