package dev.jmmcheck.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ReplayPropertyTest {
  private final List<Trace> traces =
      RealTraces.faults().filter(name -> !name.equals("noThreads")).map(RealTraces::of).toList();

  @Property(seed = "5", tries = 120)
  void anEditedTraceIsRefusedOrReplaysToAWellFormedOne(@ForAll Random random) {
    Trace original = traces.get(random.nextInt(traces.size()));
    JsonObject json = JsonParser.parseString(TraceFile.toJson(original)).getAsJsonObject();
    edit(json.getAsJsonArray("events"), random);
    Trace replayed;
    try {
      Trace edited = TraceDecoder.decode(StrictJson.parse(json.toString()));
      TraceValidator.validate(edited);
      replayed = EmbeddedEngine.replay(edited, Limits.DEFAULT, RealTraces.CLASSES).failure();
    } catch (Refusal refusal) {
      assertThat(refusal.getMessage()).contains("event");
      return;
    }
    TraceValidator.validate(replayed);
    assertThat(replayed.violation().kind()).isEqualTo(original.violation().kind());
  }

  private static void edit(JsonArray events, Random random) {
    int id = random.nextInt(events.size());
    JsonObject event = events.get(id).getAsJsonObject();
    switch (random.nextInt(6)) {
      case 0 -> events.remove(id);
      case 1 -> events.add(event.deepCopy());
      case 2 -> events.set(id, events.set(Math.max(0, id - 1), event));
      case 3 -> event.addProperty("thread", random.nextInt(3));
      case 4 -> event.remove("readsFrom");
      default -> event.addProperty("coherence", 1 + random.nextInt(3));
    }
    for (int i = 0; i < events.size(); i++) {
      events.get(i).getAsJsonObject().addProperty("id", i);
    }
  }
}
