package dev.jmmcheck.internal.trace;

import com.google.gson.JsonPrimitive;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.ArrayList;
import java.util.List;

/** Turns JSON into a trace. Members that it does not know are ignored. */
final class TraceDecoder {
  private TraceDecoder() {}

  static Trace decode(JsonValue root) {
    checkFormat(root);
    return new Trace(
        root.required("scenario", TraceDecoder::scenario),
        root.required("options", TraceDecoder::options),
        root.required("violation", TraceDecoder::violation),
        root.required("threads", threads -> threads.asList(JsonValue::asString)),
        root.required("events", TraceDecoder::events),
        root.list("timeOuts", TraceDecoder::timeOut));
  }

  private static TimeOut timeOut(JsonValue json) {
    return new TimeOut(
        json.required("thread", JsonValue::asNatural),
        json.required("millis", JsonValue::asNatural),
        json.required("after", JsonValue::asNatural),
        json.required("source", TraceDecoder::source));
  }

  private static void checkFormat(JsonValue root) {
    if (!new JsonPrimitive(TraceFile.FORMAT).equals(root.optional("format", JsonValue::json))) {
      throw new Refusal(
          "is not a jmmcheck trace: it has no \"format\": \"" + TraceFile.FORMAT + "\"");
    }
    int version = root.required("version", JsonValue::asNatural);
    if (version > TraceFile.VERSION) {
      throw new Refusal(
          ("has format version " + version + ", which is newer than the version ")
              + (TraceFile.VERSION + " that this jmmcheck reads: ")
              + "upgrade jmmcheck, or run the check again");
    }
    if (version == 0) {
      throw new Refusal("version: there is no format version 0");
    }
  }

  private static Scenario scenario(JsonValue json) {
    return new Scenario(
        json.required("class", JsonValue::asString),
        json.required("method", JsonValue::asString),
        json.list("arguments", JsonValue::asString));
  }

  private static Semantics options(JsonValue json) {
    return new Semantics(
        json.required("model", model -> model.asOneOf(MemoryModel.values())),
        json.flag("allowAllRaces"),
        json.list("allowedRaces", JsonValue::asString),
        json.list("overrides", TraceDecoder::override),
        json.flag("spuriousWakeups"),
        json.flag("guards"));
  }

  private static ModeOverride override(JsonValue json) {
    return new ModeOverride(
        json.required("class", JsonValue::asString),
        json.required("method", JsonValue::asString),
        json.required("operation", JsonValue::asString),
        json.required("ordinal", JsonValue::asNatural),
        json.required("mode", TraceDecoder::mode));
  }

  private static Violation violation(JsonValue json) {
    return new Violation(
        json.required("kind", kind -> kind.asOneOf(Violation.Kind.values())),
        json.required("message", JsonValue::asString),
        json.list("events", JsonValue::asNatural),
        json.list("threads", JsonValue::asNatural),
        json.list("thrownAt", TraceDecoder::source),
        json.optional("history", TraceDecoder::history));
  }

  private static History history(JsonValue json) {
    return new History(
        json.list("calls", TraceDecoder::call), json.list("reasons", JsonValue::asString));
  }

  private static History.Call call(JsonValue json) {
    return new History.Call(
        json.required("thread", JsonValue::asNatural),
        json.required("text", JsonValue::asString),
        json.optional("result", JsonValue::asString),
        json.list("after", JsonValue::asNatural),
        json.optional("firstEvent", JsonValue::asNatural),
        json.optional("lastEvent", JsonValue::asNatural));
  }

  private static List<TraceEvent> events(JsonValue json) {
    List<TraceEvent> events = new ArrayList<>();
    for (JsonValue event : json.asList(item -> item)) {
      int id = event.required("id", JsonValue::asNatural);
      if (id != events.size()) {
        throw new Refusal(
            event.path() + ".id: is " + id + ": an event is missing, repeated or out of order");
      }
      events.add(event(event));
    }
    return events;
  }

  private static TraceEvent event(JsonValue json) {
    return new TraceEvent(
        json.required("thread", JsonValue::asNatural),
        json.required("kind", kind -> kind.asOneOf(TraceEvent.Kind.values())),
        json.required("operation", JsonValue::asString),
        json.optional("mode", TraceDecoder::mode),
        json.optional("location", TraceDecoder::location),
        json.optional("value", JsonValue::asString),
        json.optional("newValue", JsonValue::asString),
        json.optional("readsFrom", JsonValue::asNatural),
        json.optional("coherence", JsonValue::asNatural),
        json.optional("otherThread", JsonValue::asNatural),
        json.list("synchronizesWith", JsonValue::asNatural),
        json.flag("spurious"),
        json.flag("setup"),
        json.optional("source", TraceDecoder::source),
        json.optional("finalView", JsonValue::asNatural),
        json.optional("future", TraceDecoder::future));
  }

  private static FutureValue future(JsonValue json) {
    return new FutureValue(
        json.optional("class", JsonValue::asString),
        json.required("text", JsonValue::asString),
        json.optional("origin", JsonValue::asString));
  }

  private static Mode mode(JsonValue json) {
    return json.asOneOf(Mode.values());
  }

  private static TraceLocation location(JsonValue json) {
    return new TraceLocation(
        json.required("id", JsonValue::asNatural),
        json.required("field", JsonValue::asString),
        json.required("name", JsonValue::asString));
  }

  private static SourceLine source(JsonValue json) {
    return new SourceLine(
        json.required("class", JsonValue::asString),
        json.required("method", JsonValue::asString),
        json.required("file", JsonValue::asString),
        json.required("line", JsonValue::asNatural));
  }
}
