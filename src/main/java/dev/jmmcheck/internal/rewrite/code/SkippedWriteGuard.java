package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ATHROW;

import dev.jmmcheck.internal.rewrite.flow.Flow;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Tells the engine when an exception leaves the method before a try has made its repeated write,
 * which leaves the write of the try before in place.
 */
final class SkippedWriteGuard {
  private final MethodContext context;
  private final LabelNode handler = new LabelNode();
  private boolean needed;

  /** Covers the instructions, which must not have been rewritten yet. */
  SkippedWriteGuard(MethodContext context, Flow flow, BitSet beforeWrites) {
    this.context = context;
    int from = beforeWrites.nextSetBit(0);
    while (from >= 0) {
      int to = beforeWrites.nextClearBit(from);
      // The JVM allows no range of labels alone.
      if (IntStream.range(from, to).anyMatch(i -> flow.instructions[i].getOpcode() >= 0)) {
        var start = new LabelNode();
        var end = new LabelNode();
        context.before(flow.instructions[from], context.code().add(start));
        context.after(flow.instructions[to - 1], context.code().add(end));
        context.method.tryCatchBlocks.add(new TryCatchBlockNode(start, end, handler, null));
        needed = true;
      }
      from = beforeWrites.nextSetBit(to);
    }
  }

  /** Must be called once the writes have their sites. */
  void addHandler() {
    if (needed) {
      Code code = context.code().add(handler);
      for (int site : context.repeatedWriteSites) {
        code.push(site).callHook("skippedWrite", "(I)V");
      }
      context.method.instructions.add(code.op(ATHROW).instructions());
    }
  }
}
