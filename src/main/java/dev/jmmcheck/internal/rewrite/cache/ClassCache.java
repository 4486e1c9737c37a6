package dev.jmmcheck.internal.rewrite.cache;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.code.ClassRewriter;
import dev.jmmcheck.internal.rewrite.lookup.Checksums;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.lookup.Lookup;
import dev.jmmcheck.internal.rewrite.site.ClassSites;
import dev.jmmcheck.internal.rewrite.site.Overrides;
import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a class once for all checks. Its rewriting depends on jmmcheck and the JDK, which choose
 * the {@link CacheFolder}, and on what the {@link ClassPath} answers, which is compared at each
 * use.
 */
public final class ClassCache {
  private final @Nullable CacheFolder folder;
  private SoftReference<Map<String, byte[]>> memory =
      new SoftReference<>(new ConcurrentHashMap<>());

  private static final class OfThisJvm {
    static final ClassCache CACHE = new ClassCache(CacheFolder.ofUser());

    private OfThisJvm() {}
  }

  ClassCache(@Nullable CacheFolder folder) {
    this.folder = folder;
  }

  public static ClassCache shared() {
    return OfThisJvm.CACHE;
  }

  /**
   * The rewritten class, or null if the caller has to rewrite it: a mode override bears on it, or
   * it cannot be kept. That also goes for a class that is refused.
   */
  public @Nullable KeptClass get(
      ClassPath classPath, ClassInfo info, Overrides overrides, boolean marksOrigins) {
    if (overrides.bearOn(info.binaryName())) {
      return null;
    }
    try {
      long own = classPath.answerTo(new Lookup(info.name, false));
      String key = Long.toHexString(Checksums.of(info.name + " " + own + " " + marksOrigins));
      byte[] known = find(key);
      KeptClass kept = known == null ? null : new KeptClass(known);
      if (kept != null && kept.suits(classPath)) {
        return kept;
      }
      byte[] made = rewrite(classPath, info, marksOrigins);
      if (made == null) {
        return null;
      }
      inMemory().put(key, made);
      if (folder != null) {
        folder.write(key, made);
      }
      return new KeptClass(made);
    } catch (Refusal refusal) {
      return null;
    }
  }

  private byte @Nullable [] find(String key) {
    byte[] known = inMemory().get(key);
    if (known == null && folder != null) {
      known = folder.read(key);
      if (known != null) {
        inMemory().put(key, known);
      }
    }
    return known;
  }

  private synchronized Map<String, byte[]> inMemory() {
    Map<String, byte[]> known = memory.get();
    if (known == null) {
      known = new ConcurrentHashMap<>();
      memory = new SoftReference<>(known);
    }
    return known;
  }

  private static byte @Nullable [] rewrite(
      ClassPath classPath, ClassInfo info, boolean marksOrigins) {
    ClassSites sites = Placeholders.newSites();
    byte[][] code = new byte[1][];
    Set<Lookup> lookups =
        classPath.lookupsOf(
            () ->
                code[0] =
                    new ClassRewriter(
                            classPath, info, new Overrides(List.of()), sites, marksOrigins)
                        .rewrite());
    for (Lookup lookup : lookups) {
      byte[] file = classPath.knownFile(lookup.name());
      if (file != null && Placeholders.clashWith(file)) {
        return null;
      }
    }
    return Placeholders.suffice(sites)
        ? KeptClass.encode(code[0], sites.all(), lookups, classPath)
        : null;
  }
}
