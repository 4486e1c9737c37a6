package dev.jmmcheck.internal.trace;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Well-formed traces of every shape, whose strings are as awkward as strings can be. */
public final class RandomTraces {
  private static final List<String> PIECES =
      List.of(
          "",
          " ",
          "x",
          "Node#2.next",
          "records[1]",
          "a few words",
          "VeryLongName".repeat(12),
          "\n",
          "\r\n",
          "\t",
          "\0",
          "\033[2J",
          Character.toString(0x9B),
          Character.toString(0x202E),
          Character.toString(0x2028),
          Character.toString(0xFEFF),
          Character.toString(0xD800),
          Character.toString(0xDC00),
          "😀".repeat(20),
          "漢字".repeat(30),
          "é",
          "\"",
          "\\",
          "'$(x)",
          "</script>");

  private final Random random;
  private final TraceBuilder builder = new TraceBuilder();

  private RandomTraces(long seed) {
    random = new Random(seed);
  }

  public static Trace of(long seed) {
    return new RandomTraces(seed).trace();
  }

  private Trace trace() {
    ModeOverride override = new ModeOverride(text(), text(), text(), random.nextInt(3), mode());
    builder.of(
        new Scenario(text(), text(), texts(random.nextInt(3))),
        new Semantics(
            pick(List.of(MemoryModel.values())),
            random.nextBoolean(),
            texts(random.nextInt(3)),
            random.nextBoolean() ? List.of() : List.of(override)));
    List<String> locations = texts(4);
    int workers = pick(List.of(0, 1, 2, 2, 3, 4, 5, 8, 20, 24, 40));
    builder.at(0, source()).write(text(), mode(), pick(locations), text());
    for (int i = 0; i < workers; i++) {
      builder.start(text());
    }
    int firstThread = workers > 0 && random.nextBoolean() ? 1 : 0;
    for (int i = pick(List.of(0, 3, 20, 60, 200)); i > 0; i--) {
      builder.at(
          random.nextInt(firstThread, workers + 1), random.nextInt(9) == 0 ? null : source());
      step(pick(locations));
    }
    Violation.Kind kind = pick(List.of(Violation.Kind.values()));
    String location = pick(locations);
    int last = builder.at(workers, source()).write(text(), mode(), location, text());
    if (kind != Violation.Kind.DATA_RACE) {
      return builder.end(
          new Violation(
              kind,
              text(),
              List.of(last),
              List.of(workers),
              List.of(source()),
              history(workers, last)));
    }
    builder.start(text());
    return builder.race(last, builder.at(workers + 1, 1).read(text(), mode(), location, null));
  }

  private History history(int workers, int lastEvent) {
    List<History.Call> calls = new ArrayList<>();
    for (int i = pick(List.of(0, 0, 1, 6, 20)); i > 0; i--) {
      Integer first = random.nextBoolean() ? null : random.nextInt(lastEvent + 1);
      calls.add(
          new History.Call(
              random.nextInt(workers + 1),
              text(),
              random.nextInt(4) == 0 ? null : text(),
              IntStream.range(0, calls.size())
                  .filter(unused -> random.nextBoolean())
                  .boxed()
                  .toList(),
              first,
              first == null ? null : lastEvent));
    }
    return calls.isEmpty() ? null : new History(calls, texts(random.nextInt(3)));
  }

  private void step(String location) {
    List<Integer> writes = builder.writesTo(location);
    Integer from = writes.isEmpty() ? null : pick(writes);
    switch (random.nextInt(8)) {
      case 0 -> builder.fence(mode());
      case 1 -> builder.choose(text());
      case 2 -> builder.update(text(), mode(), location, text());
      case 3 -> builder.failSpuriously(location, from);
      case 4, 5 -> builder.write(text(), mode(), location, text());
      default -> builder.read(text(), mode(), location, from);
    }
  }

  private SourceLine source() {
    return new SourceLine(
        text(), text(), random.nextInt(50) == 0 ? text() : "A.java", random.nextInt(999));
  }

  private Mode mode() {
    return pick(List.of(Mode.values()));
  }

  private List<String> texts(int count) {
    return Stream.generate(this::text).limit(count).toList();
  }

  private String text() {
    return pick(PIECES) + (random.nextBoolean() ? pick(PIECES) + pick(PIECES) : "");
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
