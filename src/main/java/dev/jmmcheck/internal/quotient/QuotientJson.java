package dev.jmmcheck.internal.quotient;

import static dev.jmmcheck.internal.quotient.Automaton.layerId;
import static dev.jmmcheck.internal.quotient.Automaton.stateId;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.jmmcheck.internal.quotient.Automaton.LayerKind;
import dev.jmmcheck.internal.quotient.Automaton.Transition;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What {@code quotient --json} prints. Scripts depend on these names: fields may only be added. */
public final class QuotientJson {
  private final Automaton automaton;

  private QuotientJson(Automaton automaton) {
    this.automaton = automaton;
  }

  /** Adds the quotient to the object that describes its check. */
  public static String of(Quotient quotient, JsonObject json) {
    var writer = new QuotientJson(quotient.automaton());
    Automaton automaton = quotient.automaton();
    json.addProperty("classes", quotient.classes());
    json.addProperty("interleavings", quotient.interleavings());
    json.addProperty("exact", quotient.isExact());
    json.add("predicates", array(automaton.predicates(), JsonPrimitive::new));
    json.add("states", array(indices(automaton.states()), writer::state));
    json.add("layers", array(indices(automaton.layers()), writer::layerKind));
    json.add("transitions", array(automaton.transitions(), QuotientJson::transition));
    json.add("representatives", array(quotient.shown(), writer::representative));
    return json.toString();
  }

  private JsonObject state(int state) {
    var json = new JsonObject();
    json.addProperty("id", stateId(state));
    json.addProperty("initial", automaton.initial().contains(state));
    var holds = new JsonObject();
    for (int i = 0; i < automaton.predicates().size(); i++) {
      holds.addProperty(
          automaton.predicates().get(i), (automaton.states().get(state) >> i & 1) == 1);
    }
    json.add("holds", holds);
    return json;
  }

  private JsonObject layerKind(int layer) {
    LayerKind kind = automaton.layers().get(layer);
    var json = new JsonObject();
    json.addProperty("id", layerId(layer));
    json.addProperty("call", kind.call());
    if (kind.source() != null) {
      json.addProperty("source", kind.source());
    }
    json.add("writes", array(kind.variables(), JsonPrimitive::new));
    json.add("fails", array(kind.defeats(), JsonPrimitive::new));
    return json;
  }

  private static JsonObject transition(Transition transition) {
    var json = new JsonObject();
    json.addProperty("from", stateId(transition.from()));
    json.addProperty("layer", layerId(transition.layer()));
    json.addProperty("to", stateId(transition.to()));
    return json;
  }

  private JsonObject representative(Representative representative) {
    var json = new JsonObject();
    json.addProperty("class", representative.number());
    if (representative.interleavings() != null) {
      json.addProperty("interleavings", representative.interleavings());
    }
    json.add(
        "layers", array(representative.layers(), layer -> layer(layer, representative.threads())));
    return json;
  }

  private JsonObject layer(Layer layer, List<String> threads) {
    var json = new JsonObject();
    json.addProperty("from", stateId(automaton.indexOf(layer.from())));
    json.addProperty("to", stateId(automaton.indexOf(layer.to())));
    json.add("reads", array(layer.reads(), move -> step(move, threads)));
    if (layer.write() != null) {
      json.add("write", step(layer.write(), threads));
    }
    json.add("fails", array(layer.failures(), move -> step(move, threads)));
    return json;
  }

  private static JsonObject step(Move move, List<String> threads) {
    TraceEvent event = move.event();
    var json = new JsonObject();
    json.addProperty("thread", threads.get(move.thread()));
    json.addProperty("call", move.call());
    json.addProperty("operation", event.operation());
    json.addProperty("location", requireNonNull(event.location()).name());
    json.addProperty("value", event.value());
    if (event.newValue() != null) {
      json.addProperty("newValue", event.newValue());
    }
    json.addProperty("source", String.valueOf(event.source()));
    return json;
  }

  private static List<Integer> indices(List<?> items) {
    return IntStream.range(0, items.size()).boxed().toList();
  }

  private static <T> JsonArray array(List<T> items, Function<T, JsonElement> toJson) {
    var array = new JsonArray();
    items.forEach(item -> array.add(toJson.apply(item)));
    return array;
  }
}
