package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.scenario.Refusal;
import java.net.MalformedURLException;
import java.net.URL;
import java.util.logging.ConsoleHandler;

/**
 * Puts the extension on the class path of a JPF that RunJPF.jar has started. It is a log handler
 * because that is the one class that JPF makes early, by name, without needing it to extend its
 * own.
 */
public final class ExtensionInstaller extends ConsoleHandler {
  public ExtensionInstaller() throws MalformedURLException, ReflectiveOperationException {
    ExitCode.install();
    ClassLoader loader = ExtensionInstaller.class.getClassLoader();
    try {
      URL extension = ExtensionCompiler.compiled().toUri().toURL();
      loader.getClass().getMethod("addURL", URL.class).invoke(loader, extension);
    } catch (Refusal e) {
      System.err.println("jmmcheck: " + e.getMessage());
      throw e;
    }
  }
}
