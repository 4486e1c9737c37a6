package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.trace.Findings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the shards of one search together, to the findings of one worker. It runs no code. */
public final class ShardMerge {
  private final List<ShardEnd> shards;
  private final Limits limits;
  private final Function<Round, String> optionFor;
  private final Round round;
  private final Tally total = new Tally();
  private final SortedSet<Integer> behind = new TreeSet<>();
  private final SortedSet<Integer> unfinished = new TreeSet<>();

  /** The piece at which one worker would have stopped, if any. */
  private @Nullable Owned stopped;

  private record Owned(int shard, ShardEnd.Piece piece) {}

  private ShardMerge(List<ShardEnd> shards, Limits limits, Function<Round, String> optionFor) {
    this.shards = shards;
    this.limits = limits;
    this.optionFor = optionFor;
    round =
        shards.stream()
            .map(shard -> shard.share().round())
            .reduce((one, other) -> other.isAfter(one) ? other : one)
            .orElseThrow();
  }

  /**
   * The findings of the whole, which have a limit unless every part of the last round has ended.
   *
   * @param shards all of them, in order
   * @param optionFor the option that starts a shard at a round
   */
  public static Findings of(
      List<ShardEnd> shards, Limits limits, Function<Round, String> optionFor) {
    var merge = new ShardMerge(shards, limits, optionFor);
    merge.addUp();
    Findings failure = merge.failure();
    return failure != null ? failure : merge.withoutFailure();
  }

  private void addUp() {
    for (Owned owned : piecesInOrder()) {
      total.add(owned.piece.totals());
      if (owned.piece.open()) {
        unfinished.add(owned.shard);
      }
      if (owned.piece.stop() != null) {
        stopped = owned;
        return;
      }
    }
  }

  private List<Owned> piecesInOrder() {
    List<Owned> pieces = new ArrayList<>();
    Set<Integer> deals = new HashSet<>();
    for (int i = 0; i < shards.size(); i++) {
      ShardEnd.Share share = shards.get(i).share();
      int number = i + 1;
      List<Owned> own = share.pieces().stream().map(piece -> new Owned(number, piece)).toList();
      if (round.isAfter(share.round())) {
        behind.add(number);
      } else if (!share.round().refinements().equals(round.refinements())) {
        throw Termination.unrepeatable("two shards start again at different executions");
      } else if (share.whole()) {
        behind.clear();
        return own;
      } else {
        pieces.addAll(own);
        deals.add(share.deal());
      }
    }
    deals.remove(0);
    if (deals.size() > 1) {
      throw Termination.unrepeatable("two shards divide the search differently");
    }
    pieces.sort(Comparator.comparingInt(owned -> owned.piece.item()));
    return pieces;
  }

  /** That of one worker if the shards show which that is, or else any. */
  private @Nullable Findings failure() {
    ShardEnd sampler =
        shards.stream()
            .filter(shard -> shard.sampled() != null)
            .min(Comparator.comparingLong(shard -> shard.share().sampledDue()))
            .orElse(null);
    Findings first = stopped == null ? null : shards.get(stopped.shard - 1).findings();
    if (sampler != null
        && (first == null
            || !isFoundBySearch(first)
            || sampler.share().sampledDue() <= round.earlierWork() + total.work())) {
      return sampler.sampled();
    }
    return Stream.concat(Stream.ofNullable(first), shards.stream().map(ShardEnd::findings))
        .filter(ShardMerge::isFoundBySearch)
        .findFirst()
        .map(
            found -> total.findings(found.failure(), null, null).withRacyFields(found.racyFields()))
        .orElse(null);
  }

  private static boolean isFoundBySearch(Findings findings) {
    return findings.failure() != null && findings.samples() == 0;
  }

  private Findings withoutFailure() {
    String why = whyIncomplete();
    long samples = shards.stream().mapToLong(shard -> shard.findings().samples()).max().orElse(0);
    Findings search = total.findings(null, null, why);
    if (why != null) {
      return search.withSamples(samples);
    }
    // They differ only if time has run out in some, so the one that has got furthest counts.
    return shards.stream()
        .flatMap(shard -> Stream.ofNullable(shard.cycles()))
        .filter(pass -> search.notes().contains(LoadBuffering.NOTE))
        .max(
            Comparator.<Findings, Boolean>comparing(pass -> pass.failure() != null)
                .thenComparing(pass -> !pass.notes().contains(LoadBuffering.NOTE))
                .thenComparingLong(pass -> pass.cyclic().count()))
        .map(pass -> SecondPassOfShard.addTo(search, pass))
        .orElse(search);
  }

  private @Nullable String whyIncomplete() {
    if (!behind.isEmpty()) {
      return startAgain(named(behind), round);
    }
    if (!unfinished.isEmpty()) {
      String halt = shards.get(unfinished.first() - 1).share().halt();
      return named(unfinished) + " did not end" + (halt == null ? "" : ": " + halt);
    }
    Stop stop = stopped == null ? null : stopped.piece.stop();
    Round next = round.next(total, stop, limits);
    if (next != null) {
      return startAgain("every shard", next);
    }
    if (stopped == null || stop == null) {
      return round.whyIncomplete(total, null, limits);
    }
    return stop.ending() == Ending.LIMIT
        ? round.whyIncomplete(total, String.valueOf(stop.reason()), limits)
        : "shard " + stopped.shard + " did not end";
  }

  private String startAgain(String which, Round from) {
    return "the search has started again, which changes all its parts. Run "
        + which
        + " again with "
        + optionFor.apply(from);
  }

  private static String named(SortedSet<Integer> numbers) {
    return numbers.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(", ", numbers.size() == 1 ? "shard " : "shards ", ""));
  }
}
