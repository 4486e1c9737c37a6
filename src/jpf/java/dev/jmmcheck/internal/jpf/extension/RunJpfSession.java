package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.Standalone;
import dev.jmmcheck.internal.jpf.host.Settings;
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

    Session session =
        Session.begin(
            Standalone.job(
                Settings.asMap(config),
                VerbatimSettings.of(config),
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
