package dev.jmmcheck.internal.trace;

import static java.util.stream.Collectors.joining;

import com.google.gson.FormattingStyle;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.List;
import java.util.function.Function;

/** Turns a trace into JSON text, with an event a line so that two traces can be compared. */
final class TraceEncoder {
  /** Leaves out the members that are null. */
  private static final Gson ONE_LINE =
      new GsonBuilder()
          .disableHtmlEscaping()
          .setFormattingStyle(FormattingStyle.COMPACT.withSpaceAfterSeparators(true))
          .create();

  private TraceEncoder() {}

  static String encode(Trace trace) {
    JsonObject head = new JsonObject();
    head.addProperty("format", TraceFile.FORMAT);
    head.addProperty(
        "version", trace.hasCycle() ? TraceFile.VERSION : TraceFile.VERSION_WITHOUT_CYCLES);
    head.add("scenario", scenario(trace.scenario()));
    head.add("options", options(trace.semantics()));
    head.add("violation", violation(trace.violation()));
    head.add("threads", array(trace.threads(), JsonPrimitive::new));
    if (!trace.timeOuts().isEmpty()) {
      head.add("timeOuts", array(trace.timeOuts(), TraceEncoder::timeOut));
    }

    StringBuilder out = new StringBuilder("{\n");
    out.append(
        head.entrySet().stream()
            .map(member -> "  \"" + member.getKey() + "\": " + line(member.getValue()) + ",\n")
            .collect(joining()));
    out.append("  \"events\": [");
    for (int id = 0; id < trace.events().size(); id++) {
      out.append(id == 0 ? "\n    " : ",\n    ").append(line(event(id, trace.events().get(id))));
    }
    return out.append("\n  ]\n}\n").toString();
  }

  /** Gson leaves lone surrogates, which UTF-8 cannot hold, and some controls unescaped. */
  private static String line(JsonElement json) {
    return Spelling.printable(ONE_LINE.toJson(json));
  }

  private static JsonObject scenario(Scenario scenario) {
    JsonObject json = new JsonObject();
    json.addProperty("class", scenario.className());
    json.addProperty("method", scenario.methodName());
    json.add("arguments", array(scenario.arguments(), JsonPrimitive::new));
    return json;
  }

  private static JsonObject timeOut(TimeOut timeOut) {
    JsonObject json = new JsonObject();
    json.addProperty("thread", timeOut.thread());
    json.addProperty("millis", timeOut.millis());
    json.addProperty("after", timeOut.after());
    json.add("source", source(timeOut.source()));
    return json;
  }

  private static JsonObject options(Semantics semantics) {
    JsonObject json = new JsonObject();
    json.addProperty("model", Spelling.of(semantics.model()));
    json.addProperty("allowAllRaces", semantics.allowAllRaces());
    json.add("allowedRaces", array(semantics.allowedRaces(), JsonPrimitive::new));
    json.add("overrides", array(semantics.overrides(), TraceEncoder::override));
    if (semantics.spuriousWakeups()) {
      json.addProperty("spuriousWakeups", true);
    }
    if (semantics.guards()) {
      json.addProperty("guards", true);
    }
    return json;
  }

  private static JsonObject override(ModeOverride override) {
    JsonObject json = new JsonObject();
    json.addProperty("class", override.className());
    json.addProperty("method", override.methodName());
    json.addProperty("operation", override.operation());
    json.addProperty("ordinal", override.ordinal());
    json.addProperty("mode", Spelling.of(override.mode()));
    return json;
  }

  private static JsonObject violation(Violation violation) {
    JsonObject json = new JsonObject();
    json.addProperty("kind", Spelling.of(violation.kind()));
    json.addProperty("message", violation.message());
    json.add("events", array(violation.events(), JsonPrimitive::new));
    json.add("threads", array(violation.threads(), JsonPrimitive::new));
    json.add("thrownAt", array(violation.thrownAt(), TraceEncoder::source));
    History history = violation.history();
    if (history != null) {
      JsonObject member = new JsonObject();
      member.add("calls", array(history.calls(), TraceEncoder::call));
      member.add("reasons", array(history.reasons(), JsonPrimitive::new));
      json.add("history", member);
    }
    return json;
  }

  private static JsonObject call(History.Call call) {
    JsonObject json = new JsonObject();
    json.addProperty("thread", call.thread());
    json.addProperty("text", call.text());
    json.addProperty("result", call.result());
    json.add("after", array(call.after(), JsonPrimitive::new));
    json.addProperty("firstEvent", call.firstEvent());
    json.addProperty("lastEvent", call.lastEvent());
    return json;
  }

  private static JsonObject event(int id, TraceEvent event) {
    Mode mode = event.mode();
    TraceLocation location = event.location();
    SourceLine source = event.source();
    JsonObject json = new JsonObject();
    json.addProperty("id", id);
    json.addProperty("thread", event.thread());
    json.addProperty("kind", Spelling.of(event.kind()));
    json.addProperty("operation", event.operation());
    json.addProperty("mode", mode == null ? null : Spelling.of(mode));
    json.addProperty("value", event.value());
    json.addProperty("newValue", event.newValue());
    json.addProperty("readsFrom", event.readsFrom());
    json.addProperty("coherence", event.coherence());
    json.addProperty("otherThread", event.otherThread());
    if (!event.synchronizesWith().isEmpty()) {
      json.add("synchronizesWith", array(event.synchronizesWith(), JsonPrimitive::new));
    }
    if (event.finalView() != null) {
      json.addProperty("finalView", event.finalView());
    }
    FutureValue future = event.future();
    if (future != null) {
      json.add("future", future(future));
    }
    if (event.spurious()) {
      json.addProperty("spurious", true);
    }
    if (event.setup()) {
      json.addProperty("setup", true);
    }
    if (location != null) {
      json.add("location", location(location));
    }
    if (source != null) {
      json.add("source", source(source));
    }
    return json;
  }

  private static JsonObject future(FutureValue value) {
    JsonObject json = new JsonObject();
    json.addProperty("class", value.type());
    json.addProperty("text", value.text());
    json.addProperty("origin", value.origin());
    return json;
  }

  private static JsonObject location(TraceLocation location) {
    JsonObject json = new JsonObject();
    json.addProperty("id", location.id());
    json.addProperty("name", location.name());
    json.addProperty("field", location.field());
    return json;
  }

  private static JsonObject source(SourceLine source) {
    JsonObject json = new JsonObject();
    json.addProperty("file", source.file());
    json.addProperty("line", source.line());
    json.addProperty("class", source.className());
    json.addProperty("method", source.methodName());
    return json;
  }

  private static <T> JsonArray array(List<T> items, Function<T, JsonElement> encoder) {
    JsonArray json = new JsonArray();
    items.forEach(item -> json.add(encoder.apply(item)));
    return json;
  }
}
