package dev.jmmcheck.internal.jpf.host;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** The copy of jpf-config/jmmcheck.properties that ships in the jar. */
public final class Settings {
  private Settings() {}

  public static Map<String, String> shipped() {
    var file = new Properties();
    try (InputStream text = Settings.class.getResourceAsStream("jmmcheck.properties")) {
      file.load(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, String> settings = new TreeMap<>();
    file.stringPropertyNames().forEach(key -> settings.put(key, file.getProperty(key)));
    return settings;
  }
}
