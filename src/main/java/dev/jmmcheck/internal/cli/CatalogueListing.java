package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.catalogue.Parameter;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Violation;
import java.util.List;
import java.util.StringJoiner;

/** The catalogue as a table, a line for each check: its name, its verdict and what it is. */
final class CatalogueListing {
  private CatalogueListing() {}

  static String of(List<Entry> entries) {
    int nameWidth = 1;
    int verdictWidth = 1;
    for (Entry entry : entries) {
      nameWidth = Math.max(nameWidth, entry.name().length());
      verdictWidth = Math.max(verdictWidth, expected(entry).length());
    }
    String row = "%-" + nameWidth + "s  %-" + verdictWidth + "s  %s";
    var table = new StringJoiner("\n");
    for (Entry entry : entries) {
      table.add(row.formatted(entry.name(), expected(entry), describe(entry)));
    }
    return table.toString();
  }

  private static String describe(Entry entry) {
    var sizes = new StringJoiner(" ", " [", "]").setEmptyValue("");
    for (Parameter parameter : entry.parameters()) {
      sizes.add(parameter.name() + "=" + parameter.usual());
    }
    return entry.description() + sizes;
  }

  static String expected(Entry entry) {
    Violation.Kind kind = entry.expected();
    return kind == null ? "verified" : Spelling.of(kind);
  }
}
