package dev.jmmcheck.internal.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A lesson's file, parsed. The class comment has a paragraph for the title, one for the idea, and
 * the rest. Each nested class is a version, the broken one first.
 */
record Outline(String title, String idea, List<String> paragraphs, List<Version> versions) {
  private static final Pattern VERSION = Pattern.compile("  static class (\\w+) \\{");

  /**
   * One version of the program.
   *
   * @param firstLine the number in the file of the first of its lines
   */
  record Version(String name, String note, int firstLine, List<String> lines) {
    /** The method that runs it. */
    String method() {
      return name.toLowerCase(Locale.ROOT);
    }

    /** Whether the other version has no such line. The lines that name them do not count. */
    boolean differsAt(int index, Version other) {
      return index > 0 && !other.lines.contains(lines.get(index));
    }
  }

  static Outline of(Lesson lesson) {
    List<String> lines = lesson.source().lines().toList();
    List<String> header =
        commentAbove(lines, lines.indexOf("public class " + lesson.className() + " {"));
    List<Version> versions = new ArrayList<>();
    for (int start = 0; start < lines.size(); start++) {
      Matcher declaration = VERSION.matcher(lines.get(start));
      if (declaration.matches()) {
        List<String> rest = lines.subList(start, lines.size());
        List<String> code =
            rest.subList(0, rest.indexOf("  }") + 1).stream()
                .map(line -> line.replaceFirst("^  ", ""))
                .toList();
        versions.add(
            new Version(declaration.group(1), commentAbove(lines, start).get(0), start + 1, code));
      }
    }
    return new Outline(header.get(0), header.get(1), header.subList(2, header.size()), versions);
  }

  /** The version to compare one with: the first repair for the broken one, else the broken one. */
  Version counterpartOf(Version version) {
    return versions.get(versions.indexOf(version) == 0 ? 1 : 0);
  }

  private static List<String> commentAbove(List<String> lines, int declaration) {
    int start = declaration;
    while (!lines.get(start).strip().startsWith("/**")) {
      start--;
    }
    String text =
        String.join("\n", lines.subList(start, declaration))
            .replaceAll("(?m)/\\*\\*|\\*/|^ *\\*(?!/)", "")
            .replaceAll("\\s+", " ")
            .replaceAll("\\{@code ([^}]*)}", "$1");
    return List.of(text.strip().split(" ?<p>"));
  }
}
