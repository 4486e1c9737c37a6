package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.run.Execution;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What the stand-in for Unsafe asks of the engine for memory as bytes. */
public final class ByteHooks {
  private ByteHooks() {}

  public static long allocate(long size) {
    Execution execution = Hooks.execution();
    return execution.offHeap.allocate(size, siteOf(execution, "allocateMemory"));
  }

  public static long reallocate(long address, long size) {
    Execution execution = Hooks.execution();
    return execution.bytes.reallocate(address, size, siteOf(execution, "reallocateMemory"));
  }

  public static void free(long address) {
    Execution execution = Hooks.execution();
    execution.offHeap.free(address, siteOf(execution, "freeMemory"));
  }

  public static void clean(ByteBuffer buffer) {
    Execution execution = Hooks.execution();
    execution.buffers.clean(buffer, siteOf(execution, "invokeCleaner"));
  }

  public static void fill(@Nullable Object base, long offset, long size, byte value) {
    Execution execution = Hooks.execution();
    execution.bytes.fill(base, offset, size, value, siteOf(execution, "setMemory"));
  }

  /** Reverses the bytes of each value of {@code swapSize} bytes on the way. */
  public static void copy(
      @Nullable Object from,
      long fromOffset,
      @Nullable Object to,
      long toOffset,
      long size,
      int swapSize) {
    Execution execution = Hooks.execution();
    execution.bytes.copy(
        from, fromOffset, to, toOffset, size, swapSize, siteOf(execution, "copyMemory"));
  }

  private static LinkedSite siteOf(Execution execution, String method) {
    return execution.linker.engineSite(method);
  }
}
