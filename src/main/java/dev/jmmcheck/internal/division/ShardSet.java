package dev.jmmcheck.internal.division;

import dev.jmmcheck.internal.runtime.engine.Shard;
import dev.jmmcheck.internal.runtime.engine.ShardMerge;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results of shards, gathered as the parts of one search. */
public final class ShardSet {
  private final SortedMap<Integer, Member> members = new TreeMap<>();

  private record Member(Path file, ShardResult result) {}

  private ShardSet() {}

  /**
   * Reads results. Files are all of one search; a folder, with those below it, may hold many.
   *
   * @throws Refusal if a shard is missing, is there twice, or does not fit the others
   */
  public static List<ShardSet> read(List<Path> paths) {
    boolean many = paths.stream().anyMatch(Files::isDirectory);
    Map<String, ShardSet> sets = new LinkedHashMap<>();
    for (Path path : paths) {
      List<Path> files = Files.isDirectory(path) ? filesIn(path, "") : List.of(path);
      if (files.isEmpty()) {
        throw new Refusal(path + ": this folder has no .json file");
      }
      for (Path file : files) {
        ShardResult result = ShardResult.read(file);
        sets.computeIfAbsent(many ? result.identity().key() : "", key -> new ShardSet())
            .add(new Member(file, result));
      }
    }
    sets.values().forEach(ShardSet::requireAll);
    return List.copyOf(sets.values());
  }

  /**
   * Reads the results of one search from a folder.
   *
   * @param stem how their files' names begin
   */
  public static ShardSet read(Path folder, String stem, Identity identity) {
    var set = new ShardSet();
    for (Path file : filesIn(folder, stem)) {
      ShardResult result = ShardResult.read(file);
      String difference = result.identity().differenceFrom(identity);
      if (difference != null) {
        throw new Refusal(file + ": is stale: that shard ran with " + difference);
      }
      set.add(new Member(file, result));
    }
    if (set.members.isEmpty()) {
      throw new Refusal(folder + ": has no shard's result for this check with these options");
    }
    set.requireAll();
    return set;
  }

  public ShardResult first() {
    return firstMember().result;
  }

  public boolean failsOnNotes() {
    return members.values().stream().anyMatch(member -> member.result.subject().failOnNotes());
  }

  /** The findings of the whole search. */
  public Findings merge() {
    String search = first().identity().digest();
    return ShardMerge.of(
        members.values().stream().map(member -> member.result.end()).toList(),
        first().subject().limits(),
        round -> "--restarts " + new RestartTicket(search, round).toText());
  }

  private Member firstMember() {
    return members.values().iterator().next();
  }

  private void add(Member member) {
    Shard shard = member.result.shard();
    if (!members.isEmpty()) {
      String difference = member.result.identity().differenceFrom(first().identity());
      if (difference == null && shard.count() != first().shard().count()) {
        difference = "another number of shards (" + shard + " beside " + first().shard() + ")";
      }
      if (difference != null) {
        throw new Refusal(
            "%s: is not of the same search as %s: it ran with %s"
                .formatted(member.file, firstMember().file, difference));
      }
    }
    Member same = members.put(shard.number(), member);
    if (same != null) {
      throw new Refusal(
          "shard " + shard + " is given twice: in " + same.file + " and in " + member.file);
    }
  }

  private void requireAll() {
    int count = first().shard().count();
    List<String> missing =
        IntStream.rangeClosed(1, count)
            .filter(number -> !members.containsKey(number))
            .mapToObj(number -> number + "/" + count)
            .toList();
    if (!missing.isEmpty()) {
      throw new Refusal(
          "%s: %s %s %s missing"
              .formatted(
                  Spelling.printable(first().subject().name()),
                  missing.size() == 1 ? "shard" : "shards",
                  Spelling.brief(String.join(", ", missing), 200),
                  missing.size() == 1 ? "is" : "are"));
    }
  }

  private static List<Path> filesIn(Path folder, String stem) {
    try (Stream<Path> files = Files.walk(folder.resolve("."))) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).startsWith(stem))
          .filter(file -> file.toString().endsWith(".json") && Files.isRegularFile(file))
          .map(Path::normalize)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new Refusal(folder + ": " + TextFiles.reason(e), e);
    } catch (UncheckedIOException e) {
      throw new Refusal(folder + ": " + TextFiles.reason(Objects.requireNonNull(e.getCause())), e);
    }
  }
}
