package dev.jmmcheck.internal.search.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Writes a random {@link Program}. Every operand written is another power of two, so that the
 * values read identify the writes that they come from.
 */
final class ProgramGenerator {
  /** What a program may use beyond accesses, fences and branches in one group of threads. */
  enum Family {
    FLAT,
    NESTED,
    WEAK_CAS,
    WAITS,
    ENDLESS_LOOPS
  }

  // Stands for one of the values written to a location, which are known only at the end.
  private static final String SOME_VALUE = "$";

  private final Random random;
  private final Family family;
  private final String locations;
  private final String strengths;
  private final List<List<Integer>> written = new ArrayList<>();
  private int nextValue = 1;
  private int accessesLeft;
  private int loopsLeft = 2;

  // The engine lets one call site fail for no reason only three times in a row.
  private int weakComparesLeft = 3;

  private ProgramGenerator(long seed, Family family, int accesses) {
    // Nearby seeds would start alike.
    random = new Random(new Random(seed).nextLong());
    this.family = family;
    locations = pick("x", "xy", "xy", "xy", "xy", "xyz");
    // p: plain, o: opaque, s: acquire or release, v: volatile. Uniform modes would rarely order.
    strengths = pick("posv", "osv", "os", "sv", "svvv", "ps", "po", "o", "psv");
    accessesLeft = accesses;
    for (int i = 0; i < Program.LOCATIONS.length(); i++) {
      written.add(new ArrayList<>());
    }
  }

  /** A program with about this many accesses. */
  static String generate(long seed, Family family, int accesses) {
    return new ProgramGenerator(seed, family, accesses).program();
  }

  private String program() {
    String text = random.nextInt(4) == 0 ? access(location()) : "";
    if (family == Family.NESTED && random.nextBoolean()) {
      text += threads(2, accessesLeft / 2, true) + access(location());
      text += threads(2, accessesLeft, false);
    } else {
      text += threads(pick(2, 2, 3, 3, 4), accessesLeft, true);
    }
    for (char location : locations.toCharArray()) {
      text += "Rp" + location + " ";
    }
    List<String> tokens = new ArrayList<>();
    for (String token : text.trim().split(" ", -1)) {
      tokens.add(token.startsWith(SOME_VALUE) ? resolve(token) : token);
    }
    return String.join(" ", tokens);
  }

  private String resolve(String placeholder) {
    List<Integer> values = written.get(Program.LOCATIONS.indexOf(placeholder.charAt(1)));
    boolean mayBeInitial = !placeholder.endsWith("+");
    if (values.isEmpty() || (mayBeInitial && random.nextInt(5) < 2)) {
      return "0";
    }
    return values.get(random.nextInt(values.size())).toString();
  }

  private String threads(int count, int accesses, boolean outermost) {
    StringBuilder text = new StringBuilder("T ( ");
    for (int i = 0; i < count; i++) {
      int share = Math.max(1, (accesses + i) / count);
      text.append("( ").append(thread(share, outermost, outermost && i == 0)).append(") ");
    }
    return text.append(") ").toString();
  }

  private String thread(int accesses, boolean mayFork, boolean ownsPrivateLocation) {
    StringBuilder text = new StringBuilder();
    int end = accessesLeft - accesses;
    char lastRead = 0;
    char previous = 0;
    while (accessesLeft > end) {
      if (ownsPrivateLocation && random.nextInt(6) == 0) {
        text.append(random.nextBoolean() ? "Rpp " : "Wpp " + value('p'));
      }
      if (family == Family.NESTED && mayFork && accessesLeft - end > 1 && random.nextInt(3) == 0) {
        text.append(threads(pick(1, 2, 2), 2, false));
        continue;
      }
      // Patterns that tell models apart move between locations.
      char location = location();
      location = location == previous ? location() : location;
      String step =
          family == Family.WAITS && random.nextInt(3) == 0 ? await(location) : access(location);
      if (family == Family.ENDLESS_LOOPS && loopsLeft > 0 && random.nextInt(3) == 0) {
        loopsLeft--;
        step = "L 0 ( R" + pick("o", "a", "v") + location + " ) ";
      }
      if (lastRead != 0 && random.nextInt(4) == 0) {
        step = pick("? ", "! ") + SOME_VALUE + lastRead + " ( " + step + ") ";
      }
      text.append(step);
      lastRead = step.startsWith("W") ? lastRead : location;
      previous = location;
      if (accessesLeft > end && random.nextInt(4) == 0) {
        text.append(pick("Fv ", "Fv ", "Fa ", "Fr "));
      }
    }
    return text.toString();
  }

  private String access(char location) {
    accessesLeft--;
    int choice = random.nextInt(family == Family.WEAK_CAS ? 15 : 12);
    if (choice < 4) {
      return read(location);
    } else if (choice < 9) {
      return "W" + mode('r') + location + " " + value(location);
    } else if (choice < 11) {
      return pick("A", "S") + pick("a", "r", "v") + location + " " + value(location);
    }
    return compare(choice > 11, location, SOME_VALUE + location);
  }

  private String read(char location) {
    return "R" + mode('a') + location + " ";
  }

  private String compare(boolean weak, char location, String expected) {
    boolean weakly = weak && weakComparesLeft-- > 0;
    String step = weakly ? "K" + pick("o", "a", "r", "v") : "C" + pick("a", "r", "v");
    return step + location + " " + expected + " " + value(location);
  }

  private String await(char location) {
    accessesLeft--;
    return switch (random.nextInt(8)) {
      case 0 -> "U 0 ( " + compare(random.nextInt(3) == 0, location, "0") + ") " + unlock(location);
      case 1 -> "V 0 ( " + read(location()) + "? 0 ( " + read(location) + ") ) ";
      case 2 -> "V 0 ( " + read(location()) + read(location) + ") ";
      case 3 -> "U " + SOME_VALUE + location + "+ ( " + read(location) + ") ";
      case 4 -> "V " + SOME_VALUE + location + " ( " + read(location) + ") ";
      default -> "V 0 ( " + read(location) + ") ";
    };
  }

  private String unlock(char lock) {
    return access(location()) + "W" + mode('r') + lock + " 0 ";
  }

  private String value(char location) {
    written.get(Program.LOCATIONS.indexOf(location)).add(nextValue);
    nextValue *= 2;
    return nextValue / 2 + " ";
  }

  private char mode(char synchronising) {
    char strength = strengths.charAt(random.nextInt(strengths.length()));
    return strength == 's' ? synchronising : strength;
  }

  private char location() {
    return locations.charAt(random.nextInt(locations.length()));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
