package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.quotient.QuotientClients;
import java.util.List;
import java.util.Optional;

/** The clients that {@code quotient} runs in place of the catalogue's checks of the same names. */
public final class QuotientEntries {
  private static final List<Entry> ENTRIES =
      List.of(
          entry("ms-queue", "michaelScott", "Pt", "/PP,Ptt/"),
          entry("treiber-stack", "treiber", "Pt", "/Pt,P,t/"),
          entry("counter", "counter", "idg", "/id,i,d/"),
          entry("even-odd", "evenOdd", "oeg", "/oe,o,e/"),
          entry("descriptor", "descriptor", "Asfg", "/A,A,sf/"),
          entry("list-set", "listSet", "ABCabcxyz", "/Aax,Bba/"));

  private QuotientEntries() {}

  public static Optional<Entry> find(String name) {
    return ENTRIES.stream().filter(entry -> entry.name().equals(name)).findFirst();
  }

  private static Entry entry(String name, String method, String letters, String client) {
    return Entry.of(name, "", QuotientClients.class, method, Parameter.client(letters, client));
  }
}
