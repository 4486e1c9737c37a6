package dev.jmmcheck.internal.division;

import dev.jmmcheck.internal.runtime.engine.SearchState;
import dev.jmmcheck.internal.runtime.engine.Shard;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The file in which one search is saved. */
public final class CheckpointFile {
  private final Path file;
  private final Identity identity;
  private final @Nullable Shard shard;
  private boolean hasSaved;
  private boolean hasWarned;

  /** What a checkpoint holds. Its components are the names in the file. */
  public record Content(Identity identity, @Nullable Shard shard, SearchState state) {}

  public CheckpointFile(Path file, Identity identity, @Nullable Shard shard) {
    this.file = file;
    this.identity = identity;
    this.shard = shard;
  }

  /** Reads a checkpoint of any search. */
  public static Content read(Path file) {
    return Format.CHECKPOINT.read(
        file, json -> RecordJson.decode(Format.CHECKPOINT.open(json), Content.class));
  }

  /**
   * Where this search has left off, or null if there is no file yet.
   *
   * @throws Refusal if the file is anything else
   */
  public @Nullable SearchState load() {
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return null;
    }
    try {
      if (!Files.isRegularFile(file)) {
        throw new Refusal(file + ": is not a regular file");
      }
      Content saved = read(file);
      String difference = saved.identity.differenceFrom(identity);
      if (difference == null && !Objects.equals(saved.shard, shard)) {
        difference = saved.shard == null ? "the whole search" : "shard " + saved.shard;
      }
      if (difference != null) {
        throw new Refusal(file + ": is stale or another check's: it was saved with " + difference);
      }
      return saved.state;
    } catch (Refusal e) {
      throw new Refusal(
          e.getMessage()
              + "\nIt is left as it is. To start afresh, remove it or name another file.",
          e);
    }
  }

  /**
   * Only the first save refuses: later, a search that goes on is worth more than its checkpoint.
   */
  public void save(SearchState state) {
    try {
      Format.write(file, Format.CHECKPOINT.seal(new Content(identity, shard, state)));
      hasSaved = true;
    } catch (IOException e) {
      String problem = file + ": cannot save the checkpoint: " + TextFiles.reason(e);
      if (!hasSaved) {
        throw new Refusal(problem, e);
      }
      if (!hasWarned) {
        System.err.println("jmmcheck: " + problem);
      }
      hasWarned = true;
    }
  }
}
