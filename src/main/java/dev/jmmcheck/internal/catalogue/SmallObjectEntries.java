package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.client.SmallObjectClients;
import java.util.List;

/** The checks of the small lock-free objects. */
final class SmallObjectEntries {
  private SmallObjectEntries() {}

  static List<Entry> all() {
    return List.of(
        entry("rdcss", "A double-compare single-swap", "rdcss", "Scg", "/S,S,cg/g")
            .small("/S,cg/g"),
        entry("counter", "A counter that stops at zero", "counter", "idg", "/id,id,d/g")
            .small("/i,id/g"),
        entry("even-odd", "A number with a step from each parity", "evenOdd", "oeg", "/oe,oe,o/g")
            .small("/o,oe/g"),
        entry("descriptor", "A vector with a descriptor", "descriptor", "Asfg", "/A,Af,sg/fg")
            .small("/A,sf/f"),
        entry("list-set", "A sorted list with marks", "listSet", "ABCabcxyz", "A/a,By,aA/xy")
            .small("A/a,B/xy"));
  }

  private static Entry entry(
      String name, String subject, String method, String letters, String client) {
    return Entry.of(
        name,
        subject + " is linearizable and lock-free",
        SmallObjectClients.class,
        method,
        Parameter.client(letters, client));
  }
}
