package dev.jmmcheck.internal.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.division.ShardResult;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Outlook;
import dev.jmmcheck.internal.trace.RecordJson;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Violation;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code --json} prints. Scripts depend on these names: fields may only be added. */
final class JsonOutput {
  private JsonOutput() {}

  static String of(Conclusion conclusion) {
    JsonObject json = toJson(conclusion);
    ShardResult shard = conclusion.shard();
    if (shard == null) {
      return json.toString();
    }
    json.add(ShardResult.MEMBER, shard.toJson());
    return RecordJson.toText(json);
  }

  /** For a command that stopped outside the search, and so has no figures. */
  static String incomplete(String limit) {
    var json = new JsonObject();
    json.addProperty("verdict", Spelling.of(Conclusion.Status.INCOMPLETE));
    json.addProperty("limit", limit);
    return json.toString();
  }

  static JsonObject toJson(Conclusion conclusion) {
    Findings findings = conclusion.findings();
    var json = new JsonObject();
    json.addProperty("verdict", Spelling.of(conclusion.status()));
    if (conclusion.violation().isPresent()) {
      JsonObject violation = toJson(conclusion.violation().get());
      if (conclusion.needsLoadBuffering()) {
        violation.addProperty("loadBuffering", true);
      }
      json.add("violation", violation);
    }
    if (!findings.racyFields().names().isEmpty()) {
      var names = new JsonArray();
      findings.racyFields().names().forEach(names::add);
      json.add("racyFields", names);
    }
    if (conclusion.limit().isPresent()) {
      json.addProperty("limit", conclusion.limit().get());
    }
    json.addProperty("executions", findings.executions());
    json.addProperty("blocked", findings.blocked());
    if (findings.samples() > 0) {
      json.addProperty("samples", findings.samples());
    }
    if (findings.outlook() != null) {
      json.add("estimate", toJson(findings.outlook(), findings.executions()));
    }
    json.add("outcomes", toJson(findings.outcomes()));
    json.addProperty("cyclicExecutions", findings.cyclic().count());
    json.add("cyclicOutcomes", toJson(findings.cyclic().outcomes()));
    var notes = new JsonArray();
    for (String note : findings.notes()) {
      notes.add(note);
    }
    json.add("notes", notes);
    json.add("noteLines", noteLines(findings));
    json.addProperty("model", Spelling.of(conclusion.options().model()));
    json.addProperty("engine", Spelling.of(conclusion.options().engine()));
    if (conclusion.traceFile() != null) {
      json.addProperty("trace", conclusion.traceFile().toString());
    }
    return json;
  }

  static String of(List<Entry> entries) {
    var json = new JsonArray();
    for (Entry entry : entries) {
      var row = new JsonObject();
      row.addProperty("name", entry.name());
      row.addProperty("expected", CatalogueListing.expected(entry));
      row.addProperty("description", entry.description());
      json.add(row);
    }
    return json.toString();
  }

  private static JsonObject toJson(Map<String, Long> outcomes) {
    var json = new JsonObject();
    outcomes.forEach(json::addProperty);
    return json;
  }

  private static JsonObject noteLines(Findings findings) {
    var json = new JsonObject();
    for (String note : findings.notes()) {
      var lines = new JsonArray();
      findings.noteLines().getOrDefault(note, List.of()).stream()
          .map(SourceLine::toString)
          .distinct()
          .forEach(lines::add);
      json.add(note, lines);
    }
    return json;
  }

  private static JsonObject toJson(Outlook outlook, long done) {
    var json = new JsonObject();
    json.addProperty("executions", Math.max(Math.rint(outlook.executions()), (double) done));
    json.addProperty("secondsLeft", Math.ceil(outlook.secondsLeft()));
    json.add("locations", toJson(outlook.locations().stream()));
    json.add("threads", toJson(outlook.threads().stream()));
    return json;
  }

  private static JsonObject toJson(Stream<Outlook.Share> shares) {
    var json = new JsonObject();
    shares.forEach(
        share -> json.addProperty(share.name(), Math.round(1000 * share.part()) / 1000.0));
    return json;
  }

  private static JsonObject toJson(Violation violation) {
    var json = new JsonObject();
    json.addProperty("kind", Spelling.of(violation.kind()));
    json.addProperty("message", violation.message());
    return json;
  }
}
