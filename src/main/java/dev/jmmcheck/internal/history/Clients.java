package dev.jmmcheck.internal.history;

import dev.jmmcheck.internal.probe.Probe;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Every client up to a size: by their number of calls, then of threads, then of calls in threads.
 * Clients that differ only in the order of their threads are listed once, and a client with one
 * thread is listed only as a sequence of calls with no thread.
 *
 * <p>A letter is an operation with its argument. A lane says where a call runs: see {@link
 * Probe#LAST_LANE}.
 */
final class Clients {
  static final int MAX_CLIENTS = 200_000;

  private final int[] groups;
  private final int maxThreads;
  private final int maxCalls;

  /** Each is the lane and the letter of one call after another. */
  private final List<int[]> all = new ArrayList<>();

  /**
   * Lists the clients.
   *
   * @param groups for each letter, a number that only one of the threads may use, or 0
   * @throws Refusal if there are too many
   */
  Clients(int[] groups, int maxThreads, int maxCalls) {
    this.groups = groups.clone();
    this.maxThreads = maxThreads;
    this.maxCalls = maxCalls;
    // If every letter is confined to one thread, there can be no more threads than groups.
    long distinct = Arrays.stream(groups).distinct().count();
    long usable = Arrays.stream(groups).anyMatch(group -> group == 0) ? maxThreads : distinct;
    for (int calls = 1; calls <= maxCalls; calls++) {
      fill(new int[2 * calls], 0, false);
      for (int threads = 2; threads <= Math.min(Math.min(maxThreads, usable), calls); threads++) {
        for (int inThreads = threads; inThreads <= calls; inThreads++) {
          split(new int[threads], 0, inThreads, calls - inThreads);
        }
      }
    }
  }

  boolean areFor(int[] otherGroups, int otherMaxThreads, int otherMaxCalls) {
    return Arrays.equals(groups, otherGroups)
        && maxThreads == otherMaxThreads
        && maxCalls == otherMaxCalls;
  }

  int count() {
    return all.size();
  }

  int[] get(int index) {
    return all.get(index).clone();
  }

  /** Shares calls among the threads from this one on, longest first. */
  private void split(int[] lengths, int thread, int calls, int outside) {
    if (thread < lengths.length) {
      int most = Math.min(calls, thread == 0 ? calls : lengths[thread - 1]);
      for (lengths[thread] = 1; lengths[thread] <= most; lengths[thread]++) {
        split(lengths, thread + 1, calls - lengths[thread], outside);
      }
      return;
    }
    for (int before = outside; before >= 0 && calls == 0; before--) {
      int[] client = new int[2 * (outside + Arrays.stream(lengths).sum())];
      int call = before;
      for (int lane = 1; lane <= lengths.length; lane++) {
        for (int i = 0; i < lengths[lane - 1]; i++) {
          client[2 * call++] = lane;
        }
      }
      for (; 2 * call < client.length; call++) {
        client[2 * call] = Probe.LAST_LANE;
      }
      fill(client, 0, false);
    }
  }

  /**
   * Chooses the letters from this call on.
   *
   * @param tied whether its thread has so far the letters of the one before, which is as long
   */
  private void fill(int[] client, int call, boolean tied) {
    if (2 * call == client.length) {
      add(client);
      return;
    }
    int lane = client[2 * call];
    int length = lengthOf(lane, client);
    boolean opensLane = call == 0 || client[2 * (call - 1)] != lane;
    boolean follows = opensLane ? lane > 1 && lengthOf(lane - 1, client) == length : tied;
    int least = follows ? client[2 * (call - length) + 1] : 0;
    for (int letter = least; letter < groups.length; letter++) {
      if (!isTaken(groups[letter], client, call)) {
        client[2 * call + 1] = letter;
        fill(client, call + 1, follows && letter == least);
      }
    }
  }

  private boolean isTaken(int group, int[] client, int call) {
    for (int other = 0; other < call && group != 0; other++) {
      int lane = client[2 * other];
      if (lane > 0 && lane < client[2 * call] && groups[client[2 * other + 1]] == group) {
        return true;
      }
    }
    return false;
  }

  private static int lengthOf(int lane, int[] client) {
    int length = 0;
    for (int i = 0; i < client.length; i += 2) {
      length += client[i] == lane ? 1 : 0;
    }
    return length;
  }

  private void add(int[] client) {
    if (all.size() == MAX_CLIENTS) {
      throw new Refusal(
          "there are more than %d clients of up to %d calls: ask checkEveryClient for at most %d"
              .formatted(MAX_CLIENTS, maxCalls, client.length / 2 - 1));
    }
    all.add(client.clone());
  }
}
