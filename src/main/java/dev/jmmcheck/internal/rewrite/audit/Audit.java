package dev.jmmcheck.internal.rewrite.audit;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The table in {@code audit.txt}, whose head describes it. Class names are internal ones. */
public final class Audit {
  private static final Entry UNKNOWN = new Entry(Effect.DERIVED, "");
  private static final Map<String, Entry> ENTRIES = new LinkedHashMap<>();
  private static final Set<String> RACY_FIELDS = new HashSet<>();

  /**
   * What the table says of a method or a class.
   *
   * @param reason why it is refused, if it is
   */
  public record Entry(Effect effect, String reason) {}

  static {
    try (InputStream in = Objects.requireNonNull(Audit.class.getResourceAsStream("audit.txt"))) {
      parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Audit() {}

  /** The entry of a method that this class declares, or else that of the class. */
  public static Entry of(String owner, String name, String descriptor) {
    Entry own = ofMethod(owner, name, descriptor);
    return own != null ? own : ofClass(owner);
  }

  /** The entry that names the method itself, if there is one. */
  public static @Nullable Entry ofMethod(String owner, String name, String descriptor) {
    String method = owner + "." + name;
    Entry overload = ENTRIES.get(method + descriptor.substring(0, descriptor.indexOf(')') + 1));
    return overload != null ? overload : ENTRIES.get(method);
  }

  /** The entry of a class, or else that of its outer class or its nearest package. */
  public static Entry ofClass(String name) {
    Entry entry = ENTRIES.get(name);
    for (int end = name.length() - 1; entry == null && end > 0; end--) {
      char letter = name.charAt(end);
      if (letter == '$' || letter == '/') {
        Entry outer = ENTRIES.get(name.substring(0, letter == '$' ? end : end + 1));
        // An immutable class can have a mutable builder inside.
        entry =
            outer != null && outer.effect == Effect.VALUE ? new Entry(Effect.CACHES, "") : outer;
      }
    }
    return entry != null ? entry : UNKNOWN;
  }

  /** Whether no instance of exactly this class ever changes, or holds what does. */
  public static boolean isValue(String name) {
    Entry entry = ENTRIES.get(name);
    return name.equals("java/lang/Class") || (entry != null && entry.effect == Effect.VALUE);
  }

  /** Whether the JDK races on this field on purpose. */
  public static boolean isRacy(String owner, String field) {
    return owner.startsWith("java/util/concurrent/") || RACY_FIELDS.contains(owner + "." + field);
  }

  /** Every name in the table. */
  static Set<String> names() {
    Set<String> names = new LinkedHashSet<>(ENTRIES.keySet());
    names.addAll(RACY_FIELDS);
    return names;
  }

  private static void parse(String text) {
    Entry section = null;
    for (String line : text.split("\n")) {
      if (line.startsWith("[")) {
        String[] head = line.substring(1, line.indexOf(']')).split(":");
        section =
            head[0].equals("RACY")
                ? null
                : new Entry(Effect.valueOf(head[0]), head.length > 1 ? head[1].strip() : "");
      } else if (!line.isBlank() && !line.startsWith("#")) {
        addRow(line.strip().split(" "), section);
      }
    }
  }

  private static void addRow(String[] words, @Nullable Entry section) {
    for (int i = words.length == 1 ? 0 : 1; i < words.length; i++) {
      String name = i == 0 ? words[0] : words[0] + (words[0].endsWith("/") ? "" : ".") + words[i];
      if (section == null ? !RACY_FIELDS.add(name) : ENTRIES.put(name, section) != null) {
        throw new IllegalStateException("audit.txt lists " + name + " twice");
      }
    }
  }
}
