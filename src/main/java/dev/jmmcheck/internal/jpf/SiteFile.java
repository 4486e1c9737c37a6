package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A site.properties, read as JPF reads it: {@code ${key}} is an earlier key or a property. */
final class SiteFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{([^}]*)}");

  private final Path file;
  private final Map<String, String> values = new HashMap<>();

  SiteFile(Path file, Path userHome) {
    this.file = file.toAbsolutePath();
    values.put("config_path", String.valueOf(this.file.getParent()));
    values.put("user.home", userHome.toString());
    try {
      new InOrder().load(new StringReader(TextFiles.read(file, MAX_BYTES)));
    } catch (IOException | IllegalArgumentException e) {
      throw new Refusal(file + " is not a properties file: " + e.getMessage(), e);
    }
  }

  /** A relative path starts at the file's folder. */
  @Nullable Path path(String key) {
    String value = values.getOrDefault(key, "");
    try {
      return value.isEmpty() ? null : file.resolveSibling(value).normalize();
    } catch (InvalidPathException e) {
      throw new Refusal(file + ": " + key + " is not a path: " + e.getReason(), e);
    }
  }

  @Override
  public String toString() {
    return file.toString();
  }

  private String expand(String key, String value) {
    String expanded =
        REFERENCE
            .matcher(value)
            .replaceAll(match -> Matcher.quoteReplacement(lookUp(match.group(1))));
    if (expanded.length() > MAX_BYTES) {
      throw new Refusal(file + ": " + key + " grows to more than " + MAX_BYTES + " characters");
    }
    return expanded;
  }

  private String lookUp(String key) {
    return values.getOrDefault(key, key.isEmpty() ? "" : System.getProperty(key, ""));
  }

  /** Takes each line as it is read, since a value may refer to those above it. */
  private final class InOrder extends Properties {
    private static final long serialVersionUID = 1L;

    @Override
    public synchronized @Nullable Object put(Object key, Object value) {
      return values.put((String) key, expand((String) key, ((String) value).strip()));
    }
  }
}
