package dev.jmmcheck.internal.rewrite;

import dev.jmmcheck.internal.rewrite.cache.KeptClass;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.site.Site;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sites of a program by their numbers. Most never run, so those of a kept class stay unread.
 */
final class SiteTable {
  private final ClassPath classPath;
  private final List<@Nullable Site> sites = new ArrayList<>();
  private final NavigableMap<Integer, KeptClass> keptByFirstSite = new TreeMap<>();

  SiteTable(ClassPath classPath) {
    this.classPath = classPath;
  }

  int size() {
    return sites.size();
  }

  void add(Site site) {
    sites.add(site);
  }

  void addAllOf(KeptClass kept) {
    keptByFirstSite.put(sites.size(), kept);
    sites.addAll(Collections.<@Nullable Site>nCopies(kept.siteCount(), null));
  }

  Site get(int id) {
    Site site = sites.get(id);
    if (site == null) {
      Map.Entry<Integer, KeptClass> kept = Objects.requireNonNull(keptByFirstSite.floorEntry(id));
      site = kept.getValue().site(id - kept.getKey(), classPath);
      sites.set(id, site);
    }
    return site;
  }

  /** The numbers of the sites that may be in the same class as this one. */
  IntStream neighboursOf(int id) {
    Map.Entry<Integer, KeptClass> kept = keptByFirstSite.floorEntry(id);
    int end = kept == null ? 0 : kept.getKey() + kept.getValue().siteCount();
    return kept != null && id < end
        ? IntStream.range(kept.getKey(), end)
        : IntStream.range(0, sites.size()).filter(other -> sites.get(other) != null);
  }
}
