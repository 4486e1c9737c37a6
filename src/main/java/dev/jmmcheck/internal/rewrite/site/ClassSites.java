package dev.jmmcheck.internal.rewrite.site;

import java.util.ArrayList;
import java.util.List;

/** The sites of a class that is being rewritten, and the numbers that its code passes to hooks. */
public final class ClassSites {
  public final int classId;
  private final int firstId;
  private final List<Site> sites = new ArrayList<>();

  public ClassSites(int classId, int firstId) {
    this.classId = classId;
    this.firstId = firstId;
  }

  /** Returns the site's number. */
  public int add(Site site) {
    sites.add(site);
    return firstId + sites.size() - 1;
  }

  public Site get(int id) {
    return sites.get(id - firstId);
  }

  public List<Site> all() {
    return sites;
  }
}
