package dev.jmmcheck.internal.runtime.resume;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import java.lang.StackWalker.StackFrame;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Walks a stack as if it had no copies. A stack trace needs no such help, since a copy has its
 * original's names and lines.
 */
public final class CopiedFrames {
  private static volatile boolean copiesExist;

  private CopiedFrames() {}

  static void noteCopies() {
    copiesExist = true;
  }

  /** Does what {@code walker.walk} does. */
  public static <T extends @Nullable Object> T walk(
      StackWalker walker, Function<Stream<StackFrame>, T> function) {
    return walker.walk(frames -> function.apply(frames.filter(CopiedFrames::showAsOriginal)));
  }

  /** Whether this JVM keeps names and frames where this package changes them. */
  static boolean areSupported() throws ReflectiveOperationException {
    Class<?> member = Class.forName("java.lang.invoke.MemberName");
    return System.getProperty("java.vm.name", "").matches(".*(HotSpot|OpenJDK).*")
        && Class.class.getDeclaredField("name").getType() == String.class
        && JVM.objectFieldOffset(Class.forName("java.lang.StackFrameInfo"), "memberName") > 0
        && JVM.objectFieldOffset(member, "clazz") > 0
        && JVM.objectFieldOffset(member, "type") > 0;
  }

  /** Returns false for a frame that a walk of the originals would not have shown. */
  private static boolean showAsOriginal(StackFrame frame) {
    if (!copiesExist) {
      return true;
    }
    // The scenario's own walker may refuse to tell a frame's class.
    Object member =
        Objects.requireNonNull(
            JVM.getReference(
                frame, JVM.objectFieldOffset(((Object) frame).getClass(), "memberName")));
    long classOffset = JVM.objectFieldOffset(member.getClass(), "clazz");
    MethodRef original =
        CopyLoader.originalOf(
            (Class<?>) Objects.requireNonNull(JVM.getReference(member, classOffset)));
    if (original != null) {
      // The frame keeps these two once they are known, and they need the true class.
      var unusedName = frame.getMethodName();
      var unusedElement = frame.toStackTraceElement();
      JVM.putReference(member, classOffset, original.owner());
      JVM.putReference(
          member, JVM.objectFieldOffset(member.getClass(), "type"), original.descriptor());
    }
    return original == null || original.hasSource();
  }
}
