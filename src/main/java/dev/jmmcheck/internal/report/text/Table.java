package dev.jmmcheck.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Draws rows with a column per thread, within the page. A few threads get columns that hold the
 * text. More get narrow lanes, with the text beside them.
 */
final class Table {
  private static final String RULE = " | ";
  private static final int MOST_COLUMNS = 4;
  private static final int MOST_LANES = 24;
  private static final int NARROWEST_COLUMN = 18;
  private static final int NARROWEST_WRAPPED_BESIDE_SOURCE = 30;

  private final List<Row> rows;
  private final IntFunction<String> threadName;
  private final List<Integer> threads;
  private final String labelHeading;
  private final String sourceHeading;
  private final int labelWidth;
  private final List<String> lines = new ArrayList<>();

  private Table(
      List<Row> rows, IntFunction<String> threadName, String labelHeading, String sourceHeading) {
    this.labelHeading = labelHeading;
    this.sourceHeading = sourceHeading;
    this.rows = rows;
    this.threadName = threadName;
    this.threads =
        rows.stream().map(Row::thread).filter(t -> t != Row.ACROSS).distinct().sorted().toList();
    this.labelWidth = widest(labelHeading, rows.stream().map(Row::label).toList());
  }

  static List<String> draw(List<Row> rows, IntFunction<String> threadName) {
    return draw(rows, threadName, "event", "source");
  }

  static List<String> draw(
      List<Row> rows, IntFunction<String> threadName, String labelHeading, String sourceHeading) {
    Table table = new Table(rows, threadName, labelHeading, sourceHeading);
    if (table.threads.isEmpty() || table.threads.size() > MOST_COLUMNS) {
      table.drawLanes();
    } else {
      table.drawColumns();
    }
    return table.lines;
  }

  private void drawColumns() {
    int count = threads.size();
    int room = Layout.PAGE_WIDTH - labelWidth - count * RULE.length();
    int sourceWidth = widest(sourceHeading, rows.stream().map(Row::source).toList());
    int roomBesideSource = room - sourceWidth - RULE.length();
    boolean sourceColumn =
        roomBesideSource / count >= Math.min(naturalWidth(), NARROWEST_WRAPPED_BESIDE_SOURCE);
    int width = sourceColumn ? Math.min(roomBesideSource / count, naturalWidth()) : room / count;
    int span = count * (width + RULE.length()) - RULE.length();

    List<List<String>> names =
        threads.stream().map(thread -> Layout.hanging(threadName.apply(thread), width)).toList();
    addCells(labelHeading, names, width, sourceColumn ? RULE + sourceHeading : "", sourceColumn);
    lines.add(
        "-".repeat(labelWidth)
            + ("-+-" + "-".repeat(width)).repeat(count)
            + (sourceColumn ? "-+-" + "-".repeat(sourceWidth) : ""));
    for (Row row : rows) {
      String source = sourceColumn ? RULE + row.source() : "";
      if (row.thread() == Row.ACROSS) {
        addCells(
            row.label(), List.of(cell(row, "", span, !sourceColumn)), span, source, sourceColumn);
      } else {
        List<String> cell = cell(row, "", width, !sourceColumn);
        List<List<String>> cells =
            threads.stream().map(t -> t == row.thread() ? cell : List.<String>of()).toList();
        addCells(row.label(), cells, width, source, sourceColumn);
      }
    }
  }

  /** The column width at which no text has to be wrapped. */
  private int naturalWidth() {
    int width = NARROWEST_COLUMN;
    for (Row row : rows) {
      int needed = widest("", cell(row, "", Integer.MAX_VALUE, false));
      width = Math.max(width, row.thread() == Row.ACROSS ? needed / threads.size() + 1 : needed);
    }
    return width;
  }

  private void addCells(
      String label, List<List<String>> cells, int width, String source, boolean sourceColumn) {
    int height = cells.stream().mapToInt(List::size).max().orElse(0);
    for (int i = 0; i < height; i++) {
      StringBuilder line = new StringBuilder(Layout.padLeft(i == 0 ? label : "", labelWidth));
      for (List<String> cell : cells) {
        line.append(RULE).append(Layout.padRight(i < cell.size() ? cell.get(i) : "", width));
      }
      lines.add(line + (i == 0 || !sourceColumn ? source : RULE));
    }
  }

  private void drawLanes() {
    List<Integer> lanes = threads.size() <= MOST_LANES ? threads : List.of();
    int width = Layout.PAGE_WIDTH - labelWidth - 2 * lanes.size() - " ".length() - RULE.length();
    addLaneHeading(lanes);
    for (Row row : rows) {
      boolean across = row.thread() == Row.ACROSS;
      List<String> cell =
          cell(row, across ? "" : threadName.apply(row.thread()) + ": ", width, true);
      for (int i = 0; i < cell.size(); i++) {
        StringBuilder line =
            new StringBuilder(Layout.padLeft(i == 0 ? row.label() : "", labelWidth));
        line.append(' ');
        for (int lane : lanes) {
          line.append(i > 0 ? "  " : lane == row.thread() ? " *" : " .");
        }
        lines.add(line + RULE + cell.get(i));
      }
    }
  }

  /** Each lane's thread number, written downwards. */
  private void addLaneHeading(List<Integer> lanes) {
    int digits = widest("1", lanes.stream().map(String::valueOf).toList());
    for (int digit = 0; digit < digits; digit++) {
      boolean last = digit == digits - 1;
      StringBuilder line =
          new StringBuilder(Layout.padLeft(last ? labelHeading : "", labelWidth) + " ");
      for (int lane : lanes) {
        line.append(' ').append(Layout.padLeft(String.valueOf(lane), digits).charAt(digit));
      }
      lines.add(
          line
              + RULE
              + (last && !lanes.isEmpty() ? "a lane per thread, headed by its number" : ""));
    }
    lines.add("-".repeat(Layout.PAGE_WIDTH));
  }

  private static List<String> cell(Row row, String lead, int width, boolean withSource) {
    String text = lead + row.text();
    String source = withSource && !row.source().isEmpty() ? "(" + row.source() + ")" : "";
    List<String> cell =
        new ArrayList<>(Layout.hanging((text + " " + source).stripTrailing(), width));
    row.notes().forEach(note -> cell.addAll(Layout.hanging("^ " + note, width)));
    return cell;
  }

  private static int widest(String heading, List<String> texts) {
    return Math.max(heading.length(), texts.stream().mapToInt(Layout::width).max().orElse(0));
  }
}
