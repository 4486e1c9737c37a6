package dev.jmmcheck.internal.runtime.observe;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.observe.Survey.UsedSite;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Observer;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.search.Search;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Gathers a {@link Survey}. Each worker numbers the sites in its own way, so they go by name. */
final class Surveyor extends Observer {
  private final List<Linker> linkers = new CopyOnWriteArrayList<>();
  private final Set<String> loadBuffering = ConcurrentHashMap.newKeySet();

  @Override
  public void meet(Execution execution) {
    linkers.add(execution.linker);
  }

  @Override
  public Ending completed(Search search, Execution execution, boolean isFirst) {
    Graph graph = search.graph();
    for (int event = 0; search.sawLoadBuffering() && event < graph.size(); event++) {
      if (graph.isWrite(event) && LoadBuffering.couldReachEarlierRead(graph, event)) {
        noteReadsBefore(event, graph, execution.linker);
      }
    }
    return Ending.COMPLETE;
  }

  Set<String> loadBuffering() {
    return Set.copyOf(loadBuffering);
  }

  List<UsedSite> sites() {
    Map<String, UsedSite> used = new LinkedHashMap<>();
    for (Linker linker : linkers) {
      for (LinkedSite linked : linker.linkedSites()) {
        if (linked.site.overridable() != null) {
          var site = new UsedSite(linked.site, linked.shared, linker.program.rankOnLine(linked.id));
          used.merge(nameOf(linked.site), site, (first, next) -> first.shared() ? first : next);
        }
      }
    }
    return new ArrayList<>(used.values());
  }

  private void noteReadsBefore(int write, Graph graph, Linker linker) {
    for (int read = graph.earlierAccess(write); read != NONE; read = graph.earlierAccess(read)) {
      if (graph.isRead(read) && graph.causes(read, write) && !graph.happensBefore(read, write)) {
        loadBuffering.add(nameOf(graph.site(read), linker) + nameOf(graph.site(write), linker));
      }
    }
  }

  private static String nameOf(int site, Linker linker) {
    return site < 0 ? "" : nameOf(linker.site(site).site);
  }

  private static String nameOf(Site site) {
    return List.of(
            site.source().className(),
            site.source().methodName(),
            site.source().line(),
            site.operation(),
            site.overridable() == null ? 0 : site.overridable().ordinal())
        .toString();
  }
}
