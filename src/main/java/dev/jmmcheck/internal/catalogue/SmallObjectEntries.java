package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.client.SmallObjectClients;
import java.util.List;

/** The checks of the small lock-free objects. */
final class SmallObjectEntries {
  private SmallObjectEntries() {}

  static List<Entry> all() {
    return List.of(
        entry("rdcss", "A double-compare single-swap obeys its control cell", "rdcss", "/s,s,Cg/g"),
        entry("counter", "A counter that stops at zero loses no step", "counter", "/Id,Id,d/"),
        entry("even-odd", "Steps to odd and to even alternate", "evenOdd", "/oe,oe,o/"),
        entry(
            "descriptor", "A vector's size and slots change together", "descriptor", "/A,Af,sg/fg"),
        entry("list-set", "A sorted list loses no addition or removal", "listSet", "A/a,By,aA/xy"));
  }

  private static Entry entry(String name, String description, String method, String script) {
    return Entry.of(name, description, SmallObjectClients.class, method).running(script);
  }
}
