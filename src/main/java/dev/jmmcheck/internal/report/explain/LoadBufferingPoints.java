package dev.jmmcheck.internal.report.explain;

import static dev.jmmcheck.internal.report.wording.RichText.event;

import dev.jmmcheck.internal.report.analysis.BufferedLoad;
import dev.jmmcheck.internal.report.analysis.BufferedLoad.Pass;
import dev.jmmcheck.internal.report.explain.Explanation.Point;
import dev.jmmcheck.internal.report.wording.EventPhrases;
import dev.jmmcheck.internal.report.wording.RichText;
import java.util.List;

/** Explains a read that sees a later write. */
final class LoadBufferingPoints {
  private LoadBufferingPoints() {}

  static void addTo(List<Point> points, BufferedLoad load, EventPhrases say, String heading) {
    points.add(
        new Point(
            heading,
            RichText.of(
                "{}. {} writes that value only later ({}), as a result of what {} does after the read.",
                say.clause(load.read()),
                say.thread(load.write()),
                event(load.write()),
                say.thread(load.read()))));
    List<RichText> pairs =
        load.passes().stream()
            .filter(pass -> !pass.kept())
            .map(LoadBufferingPoints::pairOf)
            .toList();
    load.overtaker()
        .ifPresent(
            write -> {
              points.add(
                  new Point(
                      Explanation.WHY,
                      RichText.of(
                          "{} would be the same if the read saw the old value, and nothing keeps the two in order. So the processor or the compiler may make the write first. This is called load buffering.",
                          RichText.of("The write to {} ({})", say.location(write), event(write)))));
              points.add(
                  new Point(
                      Explanation.REPAIR,
                      RichText.of(
                          "Keep {}: make the read an acquire ({}), or the write a release ({}), or put a fence between them.",
                          RichText.join(", and ", pairs),
                          RichText.code("getAcquire"),
                          RichText.code("setRelease"))));
            });
  }

  private static RichText pairOf(Pass pass) {
    return RichText.of("{} before {}", event(pass.read()), event(pass.write()));
  }
}
