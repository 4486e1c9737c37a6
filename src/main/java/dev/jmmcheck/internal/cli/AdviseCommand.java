package dev.jmmcheck.internal.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.jmmcheck.internal.advise.AccessSite;
import dev.jmmcheck.internal.advise.Advice;
import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.advise.FieldDeclaration;
import dev.jmmcheck.internal.advise.Obstacle;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.trace.Spelling;
import java.io.PrintStream;
import java.util.List;

/** {@code advise}. Scripts depend on the names in its JSON: fields may only be added. */
final class AdviseCommand {
  private AdviseCommand() {}

  static int run(Arguments arguments, PrintStream out) {
    Options options = arguments.options();
    List<String> operands = arguments.operands();
    try (var targets = new Targets(arguments.classPath())) {
      Advice advice =
          Advice.on(targets.named(operands.get(0), operands.subList(1, operands.size())), options);
      out.println(arguments.json() ? toJson(advice) : advice.report());
      int code = ExitCode.of(advice.baseline());
      return code == ExitCode.OK && advice.limit() != null ? ExitCode.INCOMPLETE : code;
    }
  }

  private static JsonObject toJson(Advice advice) {
    JsonObject json = JsonOutput.toJson(advice.baseline());
    json.addProperty("advice", Spelling.of(advice.kind()));
    if (advice.limit() != null) {
      json.addProperty("limit", advice.limit());
    }
    var changes = new JsonArray();
    advice.changes().forEach(item -> changes.add(item.text()));
    json.add("changes", changes);
    var sites = new JsonArray();
    advice.items().forEach(item -> sites.add(toJson(item)));
    json.add("sites", sites);
    var idle = new JsonArray();
    advice.idle().forEach(site -> idle.add(toJson(new Item(site, site.mode(), List.of()))));
    json.add("idle", idle);
    if (advice.evidence() != null) {
      json.add("evidence", JsonOutput.toJson(advice.evidence()));
    }
    return json;
  }

  private static JsonObject toJson(Item item) {
    var json = new JsonObject();
    if (item.modeSite() instanceof AccessSite site) {
      json.addProperty("class", site.source().className());
      json.addProperty("method", site.source().methodName());
      json.addProperty("file", site.source().file());
      json.addProperty("line", site.source().line());
    } else if (item.modeSite() instanceof FieldDeclaration field) {
      json.addProperty("class", field.className());
      json.addProperty("field", field.name());
    }
    json.addProperty("from", item.from());
    json.addProperty("to", item.to());
    json.addProperty("fromMode", Spelling.of(item.modeSite().mode()));
    json.addProperty("toMode", Spelling.of(item.mode()));
    var obstacles = new JsonArray();
    item.obstacles().forEach(obstacle -> obstacles.add(toJson(obstacle)));
    json.add("obstacles", obstacles);
    return json;
  }

  private static JsonObject toJson(Obstacle obstacle) {
    var json = new JsonObject();
    json.addProperty("mode", Spelling.of(obstacle.mode()));
    json.addProperty("reason", Spelling.of(obstacle.reason()));
    json.addProperty("message", obstacle.text());
    json.addProperty("fineAlone", obstacle.fineAlone());
    Conclusion check = obstacle.check();
    check.violation().ifPresent(found -> json.addProperty("kind", Spelling.of(found.kind())));
    if (check.traceFile() != null) {
      json.addProperty("trace", check.traceFile().toString());
    }
    return json;
  }
}
