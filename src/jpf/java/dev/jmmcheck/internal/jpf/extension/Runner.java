package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.jpf.host.Settings;
import gov.nasa.jpf.Config;
import gov.nasa.jpf.JPF;
import java.nio.file.Path;

/** Runs JPF once in this JVM. */
public final class Runner {
  private Runner() {}

  /** Gives the job its last reply, whatever becomes of JPF. */
  public static void run(Path core, Job job) {
    Session session = Session.begin(job);
    try {
      new JPF(configure(core, job)).run();
    } catch (OutOfMemoryError e) {
      session.execution().stop(Reply.Status.LIMITED, "JPF ran out of memory");
    } catch (RuntimeException | Error e) {
      session.stopFor(e);
    }
    session.finish();
  }

  /** Reads no site file, so that no other extension of JPF can change a verdict. */
  private static Config configure(Path core, Job job) {
    var config = new Config(core.resolve("jpf.properties").toString());
    config.remove("report.publisher");
    Settings.shipped().forEach(config::put);
    Settings.check(Settings.asMap(config));
    job.request().settings().forEach(config::put);
    config.collectGlobalPaths();
    config.setClassLoader(Runner.class.getClassLoader());
    return config;
  }
}
