package dev.jmmcheck.internal.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * One lesson of the course. All that it teaches is in its file.
 *
 * @param harmlessRace a field on which its last repair races on purpose, or empty
 */
public record Lesson(int number, String className, String harmlessRace) {
  public static final List<Lesson> ALL =
      List.of(
          new Lesson(1, "LostUpdate", ""),
          new Lesson(2, "StoreBuffering", ""),
          new Lesson(3, "MessagePassing", ""),
          new Lesson(4, "EndlessLoop", ""),
          new Lesson(5, "IncoherentReads", ""),
          new Lesson(6, "DoubleCheckedLocking", "Immutable.config"),
          new Lesson(7, "Iriw", ""),
          new Lesson(8, "Seqlock", ""),
          new Lesson(9, "LostWakeup", ""),
          new Lesson(10, "SpscHandOff", ""),
          new Lesson(11, "SerialHandOff", ""),
          new Lesson(12, "ReferenceCounting", ""),
          new Lesson(13, "LoadBuffering", ""));

  /**
   * Finds a lesson by its number, its name or its class.
   *
   * @throws Refusal if there is none
   */
  public static Lesson named(String name) {
    for (Lesson lesson : ALL) {
      if (name.matches("0*" + lesson.number)
          || name.equalsIgnoreCase(lesson.name())
          || name.equalsIgnoreCase(lesson.className)) {
        return lesson;
      }
    }
    throw new Refusal(
        "there is no lesson '"
            + name
            + "': give a number from 1 to "
            + ALL.size()
            + ", or a name that 'jmmcheck demo' lists");
  }

  public static Optional<Lesson> ofClass(String className) {
    return ALL.stream().filter(lesson -> lesson.className.equals(className)).findFirst();
  }

  /** Such as {@code lost-update}. */
  public String name() {
    return className.replaceAll("(?<=.)(?=\\p{Upper})", "-").toLowerCase(Locale.ROOT);
  }

  public String fileName() {
    return className + ".java";
  }

  public String traceName() {
    return stem() + ".json";
  }

  public String source() {
    try (InputStream in = Lesson.class.getResourceAsStream("/dev/jmmcheck/lessons/" + fileName())) {
      return new String(Objects.requireNonNull(in, fileName()).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String stem() {
    return String.format(Locale.ROOT, "lesson-%02d-%s", number, name());
  }
}
