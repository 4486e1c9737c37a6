package dev.jmmcheck.internal.rewrite.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.lookup.Lookup;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessApi;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.rewrite.site.Overridable;
import dev.jmmcheck.internal.rewrite.site.Site;
import dev.jmmcheck.internal.trace.SourceLine;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A rewritten class as bytes that serve any program: its strings, the lookups that it was made from
 * with their answers, its sites, and its code with {@link Placeholders}. Strings are given by their
 * index, and an absent value is -1. A site is read only once it is needed.
 */
public final class KeptClass {
  private static final int ABSENT = -1;
  private static final int LOOKUP_BYTES = 2 * Integer.BYTES + Long.BYTES;
  private static final int SITE_BYTES = 20 * Integer.BYTES;

  private final byte[] bytes;
  private final String[] strings;
  private final int lookupCount;
  private final int lookupsAt;
  private final int siteCount;
  private final int sitesAt;

  KeptClass(byte[] bytes) {
    this.bytes = bytes;
    ByteBuffer in = ByteBuffer.wrap(bytes);
    strings = new String[in.getInt()];
    for (int i = 0; i < strings.length; i++) {
      int length = in.getInt();
      strings[i] = new String(bytes, in.position(), length, UTF_8);
      in.position(in.position() + length);
    }
    lookupCount = in.getInt();
    siteCount = in.getInt();
    lookupsAt = in.position();
    sitesAt = lookupsAt + lookupCount * LOOKUP_BYTES;
  }

  /** Null if a site has something that cannot be written down. */
  static byte @Nullable [] encode(
      byte[] code, List<Site> sites, Set<Lookup> lookups, ClassPath classPath) {
    var writer =
        new Writer(2 * Integer.BYTES + lookups.size() * LOOKUP_BYTES + sites.size() * SITE_BYTES);
    writer.out.putInt(lookups.size()).putInt(sites.size());
    for (Lookup lookup : lookups) {
      writer.put(lookup.name());
      writer.out.putInt(lookup.ofSubstitute() ? 1 : 0).putLong(classPath.answerTo(lookup));
    }
    for (Site site : sites) {
      FieldRef field = site.field();
      if (field != null && !isInOutline(field, classPath)) {
        return null;
      }
      writer.put(site);
    }
    return writer.finish(code);
  }

  /** Whether the class path answers each lookup as it did when the class was rewritten. */
  boolean suits(ClassPath classPath) {
    ByteBuffer in = ByteBuffer.wrap(bytes).position(lookupsAt);
    for (int i = 0; i < lookupCount; i++) {
      if (classPath.answerTo(new Lookup(strings[in.getInt()], in.getInt() == 1)) != in.getLong()) {
        return false;
      }
    }
    return true;
  }

  /** The class file, for a program that gives it and its first site these numbers. */
  public byte[] code(int classId, int firstSite) {
    byte[] code = Arrays.copyOfRange(bytes, sitesAt + siteCount * SITE_BYTES, bytes.length);
    Placeholders.replace(code, classId, firstSite);
    return code;
  }

  public int siteCount() {
    return siteCount;
  }

  /** The site of this index, counted within the class. */
  public Site site(int index, ClassPath classPath) {
    ByteBuffer in = ByteBuffer.wrap(bytes).position(sitesAt + index * SITE_BYTES);
    var source =
        new SourceLine(
            strings[in.getInt()], strings[in.getInt()], strings[in.getInt()], in.getInt());
    Origin origin = Origin.values()[in.getInt()];
    String operation = strings[in.getInt()];
    Access access =
        skipsAbsent(in, 5)
            ? null
            : new Access(
                EventKind.values()[in.getInt()],
                Mode.values()[in.getInt()],
                Update.values()[in.getInt()],
                Access.Answer.values()[in.getInt()],
                in.getInt() == 1);
    FieldRef field =
        skipsAbsent(in, 3)
            ? null
            : find(strings[in.getInt()], strings[in.getInt()], strings[in.getInt()], classPath);
    ForeignCall call =
        skipsAbsent(in, 4)
            ? null
            : new ForeignCall(
                strings[in.getInt()],
                strings[in.getInt()],
                strings[in.getInt()],
                ForeignCall.Kind.values()[in.getInt()]);
    Overridable overridable =
        skipsAbsent(in, 2) ? null : new Overridable(AccessApi.values()[in.getInt()], in.getInt());
    return new Site(source, origin, operation, access, field, call, overridable);
  }

  private static boolean skipsAbsent(ByteBuffer in, int numbers) {
    boolean absent = in.getInt(in.position()) == ABSENT;
    in.position(in.position() + (absent ? numbers * Integer.BYTES : 0));
    return absent;
  }

  @SuppressWarnings("ReferenceEquality") // The linker knows a field by its identity.
  private static boolean isInOutline(FieldRef field, ClassPath classPath) {
    return find(field.owner().name, field.name(), field.descriptor(), classPath) == field;
  }

  private static @Nullable FieldRef find(
      String owner, String name, String descriptor, ClassPath classPath) {
    ClassInfo type = classPath.find(owner);
    for (FieldRef field : type == null ? List.<FieldRef>of() : type.fields) {
      if (field.name().equals(name) && field.descriptor().equals(descriptor)) {
        return field;
      }
    }
    return null;
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffers are allocated here.
  private static final class Writer {
    final ByteBuffer out;
    private final Map<String, Integer> indices = new LinkedHashMap<>();

    Writer(int size) {
      out = ByteBuffer.allocate(size);
    }

    void put(String... texts) {
      for (String text : texts) {
        indices.putIfAbsent(text, indices.size());
        out.putInt(Objects.requireNonNull(indices.get(text)));
      }
    }

    void put(Site site) {
      SourceLine source = site.source();
      put(source.className(), source.methodName(), source.file());
      out.putInt(source.line()).putInt(site.origin().ordinal());
      put(site.operation());
      Access access = site.access();
      if (access == null) {
        putAbsent(5);
      } else {
        out.putInt(access.kind().ordinal())
            .putInt(access.mode().ordinal())
            .putInt(access.update().ordinal());
        out.putInt(access.answer().ordinal()).putInt(access.repeated() ? 1 : 0);
      }
      FieldRef field = site.field();
      if (field == null) {
        putAbsent(3);
      } else {
        put(field.owner().name, field.name(), field.descriptor());
      }
      ForeignCall call = site.foreignCall();
      if (call == null) {
        putAbsent(4);
      } else {
        put(call.owner(), call.name(), call.descriptor());
        out.putInt(call.kind().ordinal());
      }
      Overridable overridable = site.overridable();
      if (overridable == null) {
        putAbsent(2);
      } else {
        out.putInt(overridable.api().ordinal()).putInt(overridable.ordinal());
      }
    }

    /** Null if a name is no valid Unicode, as the JVM allows. */
    byte @Nullable [] finish(byte[] code) {
      var all = new ByteArrayOutputStream();
      all.writeBytes(bytesOf(indices.size()));
      for (String text : indices.keySet()) {
        byte[] encoded = text.getBytes(UTF_8);
        if (!new String(encoded, UTF_8).equals(text)) {
          return null;
        }
        all.writeBytes(bytesOf(encoded.length));
        all.writeBytes(encoded);
      }
      all.writeBytes(out.array());
      all.writeBytes(code);
      return all.toByteArray();
    }

    private void putAbsent(int numbers) {
      for (int i = 0; i < numbers; i++) {
        out.putInt(ABSENT);
      }
    }

    private static byte[] bytesOf(int number) {
      return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    }
  }
}
