package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.Standalone;
import gov.nasa.jpf.Config;
import gov.nasa.jpf.ConfigChangeListener;
import java.util.List;

/** Begins the session of a JPF that was started with a .jpf file. */
final class RunJpfSession implements ConfigChangeListener {
  private final Session session;

  private RunJpfSession(Session session) {
    this.session = session;
  }

  static Session begin(Config config) {
    String[] arguments = config.getCompactStringArray("jmmcheck.arguments");
    Session session =
        Session.begin(
            Standalone.job(
                config.getString("jmmcheck.scenario", ""),
                arguments == null ? List.of() : List.of(arguments),
                config.getString("jmmcheck.model", "jmm"),
                List.of(config.getPathArray("classpath"))));
    config.addChangeListener(new RunJpfSession(session));
    return session;
  }

  @Override
  public void propertyChanged(Config config, String key, String oldValue, String newValue) {}

  @Override
  public void jpfRunTerminated(Config config) {
    session.finish();
  }
}
