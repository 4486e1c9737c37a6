package dev.jmmcheck.internal.rewrite.cache;

import dev.jmmcheck.internal.rewrite.site.ClassSites;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.objectweb.asm.ClassReader;

/**
 * The numbers of a class and of its sites depend on what was loaded before it. So a class is kept
 * with constants from one unusual range in their place, which are replaced in its constant pool.
 */
final class Placeholders {
  private static final int CLASS_ID = 0x5B93_0000;
  private static final int FIRST_SITE = CLASS_ID + 1;

  /** A class has fewer constants. */
  private static final int RANGE = 1 << 16;

  /** The rewriter derives some constants from the code's own, such as a loop's last index. */
  private static final int MARGIN = 1 << 16;

  private static final int INTEGER_TAG = 3;

  /** By the identity of a class file, since many classes are rewritten with a look at the same. */
  private static final Map<Object, Boolean> CLASHES =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Placeholders() {}

  static ClassSites newSites() {
    return new ClassSites(CLASS_ID, FIRST_SITE);
  }

  /** Whether a class file has a constant of its own that could be taken for a placeholder. */
  static boolean clashWith(byte[] classFile) {
    return CLASHES.computeIfAbsent(
        classFile,
        unused ->
            offsetsOfIntegers(classFile, CLASS_ID - MARGIN, CLASS_ID + RANGE + MARGIN).length > 0);
  }

  /** Puts the real numbers into a class file. */
  static void replace(byte[] classFile, int classId, int firstSite) {
    ByteBuffer buffer = ByteBuffer.wrap(classFile);
    for (int offset : offsetsOfIntegers(classFile, CLASS_ID, CLASS_ID + RANGE)) {
      int placeholder = buffer.getInt(offset);
      buffer.putInt(
          offset, placeholder == CLASS_ID ? classId : firstSite + placeholder - FIRST_SITE);
    }
  }

  /** Whether the range has a number for each of these sites. */
  static boolean suffice(ClassSites sites) {
    return sites.all().size() < RANGE;
  }

  private static int[] offsetsOfIntegers(byte[] classFile, int from, int to) {
    var reader = new ClassReader(classFile);
    int[] offsets = new int[reader.getItemCount()];
    int count = 0;
    for (int item = 1; item < offsets.length; item++) {
      int offset = reader.getItem(item);
      if (offset > 0
          && classFile[offset - 1] == INTEGER_TAG
          && reader.readInt(offset) >= from
          && reader.readInt(offset) < to) {
        offsets[count++] = offset;
      }
    }
    return Arrays.copyOf(offsets, count);
  }
}
