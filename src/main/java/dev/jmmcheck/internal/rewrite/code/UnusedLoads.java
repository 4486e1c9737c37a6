package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;

import dev.jmmcheck.internal.rewrite.flow.Flow;
import java.util.ArrayList;
import java.util.List;

/**
 * Follows a method's instructions in their order, and knows the latest atomic loads whose values
 * have only been stored in locals, with straight code since. Up to there, the thread does the same
 * whatever they have found, unless a cast fails.
 */
final class UnusedLoads {
  private final Flow flow;
  private final List<Load> loads = new ArrayList<>();

  private record Load(int site, int local) {}

  UnusedLoads(Flow flow) {
    this.flow = flow;
  }

  /** The site of the first of them, from which on every atomic load is one; or else this site. */
  int firstSiteOr(int site) {
    return loads.isEmpty() ? site : loads.get(0).site;
  }

  void noteAtomicLoad(int index, int site) {
    int next = index + (flow.instructions[index + 1].getOpcode() == CHECKCAST ? 2 : 1);
    if (isStore(flow.instructions[next].getOpcode())) {
      loads.add(new Load(site, flow.storedLocal(next)));
    } else {
      loads.clear();
    }
  }

  void noteOther(int index) {
    int opcode = flow.instructions[index].getOpcode();
    boolean pushes = opcode >= ACONST_NULL && opcode <= ALOAD;
    if (pushes) {
      noteUse(flow.loadedLocal(index));
    } else if (opcode >= 0
        && !isStore(opcode)
        && opcode != CHECKCAST
        && opcode != GETFIELD
        && opcode != GETSTATIC) {
      loads.clear();
    }
  }

  void noteUse(int local) {
    for (int i = loads.size() - 1; i >= 0; i--) {
      if (loads.get(i).local == local) {
        loads.subList(0, i + 1).clear();
        return;
      }
    }
  }

  private static boolean isStore(int opcode) {
    return opcode >= ISTORE && opcode <= ASTORE;
  }
}
