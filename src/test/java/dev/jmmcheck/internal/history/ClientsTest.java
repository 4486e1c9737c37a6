package dev.jmmcheck.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.probe.Probe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientsTest {
  /** A digit of {@code groups} is a letter's group. */
  @ParameterizedTest
  @CsvSource({"0, 4, 5", "00, 2, 4", "00, 3, 5", "01, 3, 4", "12, 3, 4", "011, 3, 4", "11, 2, 3"})
  void listsEveryClientOnceAndSmallestFirst(String groups, int maxThreads, int maxCalls) {
    int[] numbers = groups.chars().map(digit -> digit - '0').toArray();
    Clients clients = new Clients(numbers, maxThreads, maxCalls);
    List<int[]> listed = IntStream.range(0, clients.count()).mapToObj(clients::get).toList();
    Set<String> expected = new HashSet<>();
    extend(new int[0], numbers, maxThreads, maxCalls, expected);

    assertThat(listed.stream().map(client -> client.length)).isSorted();
    assertThat(listed.stream().map(ClientsTest::text).sorted().toList())
        .isEqualTo(expected.stream().sorted().toList());
  }

  /** Gives each further call any lane and any letter. */
  private static void extend(
      int[] client, int[] groups, int maxThreads, int calls, Set<String> found) {
    for (int lane = Probe.LAST_LANE; calls > 0 && lane <= maxThreads; lane++) {
      for (int letter = 0; letter < groups.length; letter++) {
        int[] longer = Arrays.copyOf(client, client.length + 2);
        longer[client.length] = lane;
        longer[client.length + 1] = letter;
        if (!sharesGroup(client, groups, lane, groups[letter])) {
          found.add(text(longer));
          extend(longer, groups, maxThreads, calls - 1, found);
        }
      }
    }
  }

  private static boolean sharesGroup(int[] client, int[] groups, int lane, int group) {
    return lane > 0
        && group != 0
        && IntStream.range(0, client.length / 2)
            .anyMatch(
                i ->
                    client[2 * i] > 0
                        && client[2 * i] != lane
                        && groups[client[2 * i + 1]] == group);
  }

  /** The same for clients that differ only in how their threads are numbered. */
  private static String text(int[] client) {
    List<String> threads = new ArrayList<>();
    for (int lane = 1; lane <= 4; lane++) {
      threads.add(lettersOf(client, lane));
    }
    threads = threads.stream().filter(calls -> !calls.isEmpty()).sorted().toList();
    String middle = threads.size() < 2 ? String.join("", threads) : threads.toString();
    return lettersOf(client, 0) + middle + lettersOf(client, Probe.LAST_LANE);
  }

  private static String lettersOf(int[] client, int lane) {
    var letters = new StringBuilder();
    for (int i = 0; i < client.length; i += 2) {
      letters.append(client[i] == lane ? String.valueOf(client[i + 1]) : "");
    }
    return letters.toString();
  }
}
