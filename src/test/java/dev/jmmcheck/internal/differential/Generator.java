package dev.jmmcheck.internal.differential;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Makes a program of two or three threads, with up to three operations each, from a seed. */
final class Generator {
  private static final int MAX_OPERATIONS = 3;

  /** These make a thread wait while it holds something, or is in the middle of something. */
  private static final List<Feature> COMMON =
      List.of(Feature.ATOMIC, Feature.LOCK, Feature.MONITOR, Feature.INTERRUPT, Feature.LATCH);

  /** A program with one of these is kept small, or its search would be out of reach. */
  private static final Set<Feature> COSTLY =
      Set.of(
          Feature.FIXED_POOL,
          Feature.SINGLE_POOL,
          Feature.CACHED_POOL,
          Feature.SCHEDULED_POOL,
          Feature.GROWING_POOL,
          Feature.SHRINKING_POOL,
          Feature.HAND_OFF_POOL,
          Feature.SUBCLASSED_POOL,
          Feature.FORK_JOIN,
          Feature.OWN_FORK_JOIN_POOL,
          Feature.PARALLEL_STREAM,
          Feature.STAGE_CHAIN,
          Feature.THROWING_TASK,
          Feature.HAND_OFF);

  private final SplittableRandom random;
  private final List<List<Operation>> threads = new ArrayList<>();

  private Generator(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Draws on the features given, or on a few that the seed picks if none is. */
  static RandomProgram generate(long seed, List<Feature> features) {
    return new Generator(seed).generate(features);
  }

  private RandomProgram generate(List<Feature> given) {
    List<Feature> features = new ArrayList<>(given);
    if (given.isEmpty()) {
      features.add(pick(List.of(Feature.values())));
    }
    if (features.size() == 1) {
      features.add(pick(random.nextBoolean() ? COMMON : List.of(Feature.values())));
      if (random.nextInt(4) == 0) {
        features.add(pick(List.of(Feature.values())));
      }
    }
    boolean costly = features.stream().anyMatch(COSTLY::contains);
    for (int count = costly ? 2 : random.nextInt(2, 4); count > 0; count--) {
      threads.add(new ArrayList<>());
    }
    int draws = costly ? new HashSet<>(features).size() : features.size() + random.nextInt(3);
    for (int i = 0; i < draws; i++) {
      Template template = pick(Templates.of(features.get(i % features.size())));
      int thread = place(template, -1);
      if (thread >= 0 && !template.partners().isEmpty() && random.nextInt(8) > 0) {
        place(pick(template.partners()), thread);
      }
    }
    return new RandomProgram(threads);
  }

  /** Returns the thread that got the operation, or -1 if none has room. */
  private int place(Template template, int otherThan) {
    List<Integer> candidates =
        IntStream.range(0, threads.size())
            .filter(thread -> thread != otherThan && template.place().allows(thread))
            .filter(thread -> size(threads.get(thread)) < MAX_OPERATIONS)
            .boxed()
            .toList();
    if (candidates.isEmpty()) {
      return -1;
    }
    int thread = pick(candidates);
    insert(template, threads.get(thread));
    return thread;
  }

  /** Prefers to nest, inside an operation or around one, since faults hide where two meet. */
  private void insert(Template template, List<Operation> operations) {
    var added = new Operation(template, new ArrayList<>());
    List<Operation> blocks = operations.stream().filter(o -> o.template().hasBody()).toList();
    if (!blocks.isEmpty() && random.nextInt(5) < 3) {
      insert(template, pick(blocks).body());
    } else if (template.hasBody() && !operations.isEmpty() && random.nextInt(3) > 0) {
      added.body().add(operations.set(random.nextInt(operations.size()), added));
    } else {
      operations.add(random.nextInt(operations.size() + 1), added);
    }
  }

  private static long size(List<Operation> operations) {
    return operations.stream().flatMap(Operation::templates).count();
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
