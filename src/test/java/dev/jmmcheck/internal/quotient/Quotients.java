package dev.jmmcheck.internal.quotient;

import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.catalogue.QuotientEntries;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.check.Target;
import example.quotient.Clients;
import java.util.List;
import java.util.Properties;

/** Computes quotients, with every representative. */
final class Quotients {
  static final Options OPTIONS = Setting.read(new Properties());

  private Quotients() {}

  static Quotient of(Target target) {
    return Quotient.of(target, OPTIONS, Integer.MAX_VALUE);
  }

  static Target client(String method, String... arguments) {
    return Target.of(Clients.class, method, List.of(arguments));
  }

  static Quotient listed(String name, String... client) {
    Entry entry = QuotientEntries.find(name).orElseThrow();
    return of(
        new Target(
            name,
            List.of(client),
            entry.scenarioWith(List.of(client)),
            List.of(),
            Entry.class.getClassLoader(),
            List.of()));
  }
}
