package dev.jmmcheck.internal.runtime.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.reduction.LoopingProgram;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.RecordJson;
import example.engine.Tickets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However a search is divided, its findings are those of one worker. */
class DivisionTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.division.programs", 6);

  static Stream<String> searches() {
    return Stream.of(
        "draw 5 nothing 0 0",
        "draw 5 clock 0 4",
        "draw 5 fail 0 4",
        "draw 5 overrun 0 4",
        "draw 5 race 0 4",
        "allow draw 5 race 0 4",
        "endless",
        "buffer nothing",
        "buffer fail");
  }

  @ParameterizedTest
  @MethodSource("searches")
  void inTheSmallestSlicesWithACheckpointBetweenSome(String search) {
    Check check = checkOf(search);
    assertSame(resumedAgainAndAgain(check, new Random(1)), EmbeddedEngine.check(check), search);
  }

  @ParameterizedTest
  @MethodSource("searches")
  void inShards(String search) {
    Check check = checkOf(search);
    assertSame(new Shards(check, 3, 0).untilMerged(), EmbeddedEngine.check(check), search);
  }

  @Test
  void onRandomPrograms() {
    for (long seed = 1; seed <= PROGRAMS; seed++) {
      List<String> threads = LoopingProgram.generate(seed, 3);
      var check =
          new Check(
              new Scenario(LoopingProgram.class.getName(), "main", threads),
              new Semantics(MemoryModel.JMM, seed % 2 == 0, List.of(), List.of()),
              Limits.DEFAULT,
              LoopingProgram.class.getClassLoader(),
              Tuning.DEFAULT);
      Findings alone = EmbeddedEngine.check(check);
      // Each slice of one run costs the runs that lead to it.
      if (alone.executions() + alone.blocked() <= 300) {
        assertSame(resumedAgainAndAgain(check, new Random(seed)), alone, threads);
      }
      Findings merged = new Shards(check, 2, Integer.MAX_VALUE).untilMerged();
      assertSame(merged, alone, threads);
    }
  }

  @Test
  void aLateRestartMakesMergeAskForAnotherRun() {
    var shards = new Shards(checkOf("allow draw 5 race 0 4"), 3, 0);
    assertThat(shards.runAndMerge().limitReached()).contains("Run every shard again with");
  }

  @Test
  void unlessEachShardCanFindOutWhichRestartIsFirst() {
    Check check = checkOf("allow draw 5 race 0 4");
    Findings merged = new Shards(check, 2, Integer.MAX_VALUE).runAndMerge();
    assertSame(merged, EmbeddedEngine.check(check), "in one run");
  }

  @Test
  void aShardThatHasRunOutOfTimeKeepsTheWholeFromPassing() {
    Check check = checkOf("draw 4 nothing 0 0");
    Limits noTime = check.limits().withTimeout(Duration.ZERO);
    var hurried =
        new Check(check.scenario(), check.semantics(), noTime, check.classes(), check.tuning());
    List<ShardEnd> ends =
        List.of(
            EmbeddedEngine.check(check, Division.NONE, new Shard(1, 2)),
            EmbeddedEngine.check(hurried, Division.NONE, new Shard(2, 2)));
    assertThat(ShardMerge.of(ends, check.limits(), round -> "").limitReached())
        .startsWith("shard 2 did not end: the time limit");
  }

  @Test
  void aRangeSplitsIntoItsSubtreesFromTheLast() {
    Range rest = Range.EVERYTHING.from(List.of(2, 0, 1));
    assertThat(rest.subtrees()).isEqualTo(4);
    List<List<Integer>> roots = new ArrayList<>();
    for (Range.Halves halves = rest.split(); halves != null; halves = rest.split()) {
      roots.add(halves.back().first());
      rest = halves.front();
    }
    assertThat(roots).containsExactly(List.of(0), List.of(1), List.of(2, 0, 0));
    assertThat(rest).isEqualTo(Range.subtree(List.of(2, 0, 1)));
  }

  static Check checkOf(String search) {
    List<String> words = new ArrayList<>(List.of(search.split(" ")));
    boolean allowsRaces = words.remove("allow");
    return new Check(
        new Scenario(Tickets.class.getName(), words.get(0), words.subList(1, words.size())),
        new Semantics(MemoryModel.JMM, allowsRaces, List.of(), List.of()),
        Limits.DEFAULT.withMaxEvents(60),
        Tickets.class.getClassLoader(),
        Tuning.DEFAULT.with(Extra.RACE_LIST, Extra.DEEPENING, Extra.LOAD_BUFFERING));
  }

  static void assertSame(Findings divided, Findings alone, Object name) {
    assertThat(divided)
        .as("%s", name)
        .usingRecursiveComparison()
        .ignoringFields("thrown")
        .isEqualTo(alone);
  }

  static <T extends Record> T throughJson(T record, Class<T> type) {
    String text = RecordJson.toText(RecordJson.encode(record));
    return RecordJson.decode(RecordJson.parse(text, "a record"), type);
  }

  private static Findings resumedAgainAndAgain(Check check, Random random) {
    SearchState[] saved = {null};
    for (int rounds = 2; ; rounds *= 3) {
      try (var cluster = new MortalCluster(check, 1 + random.nextInt(rounds))) {
        return EmbeddedEngine.check(
            check,
            new Division(
                saved[0], state -> saved[0] = throughJson(state, SearchState.class), cluster));
      } catch (CancellationException died) {
        assertThat(saved[0]).isNotNull();
      }
    }
  }

  /** Makes one run in each task, and dies after some rounds. */
  private static final class MortalCluster implements Cluster, AutoCloseable {
    private final RemoteWorker worker;
    private int roundsLeft;

    MortalCluster(Check check, int rounds) {
      worker = new RemoteWorker(check);
      roundsLeft = rounds;
    }

    @Override
    public int cores() {
      return 3;
    }

    @Override
    public List<List<Slice>> explore(List<List<WorkItem>> tasks, Duration timeSlice) {
      if (roundsLeft-- == 0) {
        throw new CancellationException();
      }
      List<List<Slice>> answers = new ArrayList<>();
      for (List<WorkItem> task : tasks) {
        try {
          answers.add(worker.explore(task, Duration.ZERO));
        } catch (InterruptedException e) {
          throw new AssertionError(e);
        }
      }
      return answers;
    }

    @Override
    public void close() {
      worker.close();
    }
  }

  /** Shards with the shortest common start, so that every restart is a late one. */
  private static final class Shards {
    private final Check check;
    private final int count;
    private final int itemsToTakeOver;
    private SearchState start;

    Shards(Check check, int count, int itemsToTakeOver) {
      this.check = check;
      this.count = count;
      this.itemsToTakeOver = itemsToTakeOver;
    }

    Findings runAndMerge() {
      List<ShardEnd> ends = new ArrayList<>();
      for (int number = 1; number <= count; number++) {
        var dealing = new Dealing(new Shard(number, count), 1, 8 * count, itemsToTakeOver);
        Check own = check.with(check.tuning().withWorkers(number == 2 ? 2 : 1));
        ShardEnd end = EmbeddedEngine.check(own, new Division(start, null, null), dealing);
        assertThat(end.findings().failure() != null || end.findings().limitReached() != null)
            .as("a shard never verifies")
            .isTrue();
        ends.add(end);
      }
      start = null;
      return ShardMerge.of(
          ends,
          check.limits(),
          round -> {
            start = SearchState.atStartOf(throughJson(round, Round.class));
            return "the round";
          });
    }

    Findings untilMerged() {
      Findings merged = runAndMerge();
      return start == null ? merged : untilMerged();
    }
  }
}
