package dev.jmmcheck.internal.rewrite.flow;

import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Finds the <em>delays</em> of a method: the numbers on which nothing depends but how a thread
 * pauses. A delay may decide a branch if there is only {@link PauseCode} until its ways meet again.
 * The method must be as it was when its flow was found.
 */
public final class Delays {
  /** Each number costs an analysis of the whole method. */
  private static final int MAX_INSTRUCTIONS = 3_000;

  private final PauseCode code;
  private final String owner;
  private final MethodNode method;
  private final Flow flow;

  /** Stands for the return from a method. */
  private final int exit;

  public Delays(PauseCode code, String owner, MethodNode method, Flow flow) {
    this.code = code;
    this.owner = owner;
    this.method = method;
    this.flow = flow;
    exit = flow.instructions.length;
  }

  /** What depends on the values that a loop gives to a local, or null if it is no delay. */
  public @Nullable DelayUses ofLocal(int head, int local) {
    var stores = new BitSet();
    IntStream.range(0, exit)
        .filter(i -> flow.storedLocal(i) == local && flow.isOnCycle(head, i))
        .forEach(stores::set);
    return stores.isEmpty() ? null : track(stores, head, false);
  }

  /** What depends on an instruction's random number, or null if it draws no delay. */
  public @Nullable DelayUses ofDraw(int index) {
    if (!(flow.instructions[index] instanceof MethodInsnNode call)
        || code.kindOf(call) != PauseCode.Call.DRAWS) {
      return null;
    }
    var draw = new BitSet();
    draw.set(index);
    return track(draw, -1, false);
  }

  @Nullable DelayUses ofParameters() {
    BitSet body = exit > MAX_INSTRUCTIONS ? null : between(0, exit);
    DelayUses uses = body == null ? null : track(body, -1, true);
    return uses == null
        ? track(new BitSet(), -1, true)
        : new DelayUses(uses.effects(), true, uses.result());
  }

  private @Nullable DelayUses track(BitSet dependent, int head, boolean ofParameters) {
    var known = new BitSet();
    while (exit <= MAX_INSTRUCTIONS) {
      var tracker = new DelayTracker(code, method.instructions, dependent, ofParameters);
      try {
        var analyzer = new Analyzer<>(tracker);
        analyzer.setComputeLimits(Integer.MAX_VALUE, Long.MAX_VALUE);
        analyzer.analyze(owner, method);
      } catch (AnalyzerException e) {
        return null;
      }
      tracker.branches.andNot(known);
      if (tracker.branches.isEmpty()) {
        return new DelayUses(tracker.effects, false, tracker.result);
      }
      for (int branch : tracker.branches.stream().toArray()) {
        BitSet decided = decidedBy(branch, ofParameters);
        if (decided == null || (head >= 0 && decided.get(head))) {
          return null;
        }
        dependent.or(decided);
      }
      known.or(tracker.branches);
    }
    return null;
  }

  /** The code up to where the ways from a branch meet, or null if it does more than pause. */
  private @Nullable BitSet decidedBy(int branch, boolean mayReturn) {
    for (int distance = 1; distance < exit; distance++) {
      BitSet decided = between(branch, (branch + distance) % exit);
      if (decided != null) {
        return decided;
      }
    }
    return mayReturn ? between(branch, exit) : null;
  }

  /** What lies between two instructions, if all ways from one pause until they reach the other. */
  private @Nullable BitSet between(int start, int end) {
    var passed = new BitSet();
    var pending = new BitSet();
    pending.set(start);
    for (int i = start; i >= 0; i = pending.nextSetBit(0)) {
      int opcode = flow.instructions[i].getOpcode();
      boolean returns = opcode >= IRETURN && opcode <= RETURN;
      if (returns ? end != exit : !code.includes(flow.instructions[i]) || mayNeverEnd(i)) {
        return null;
      }
      passed.set(i);
      pending.or(flow.normalSuccessors(i));
      pending.andNot(passed);
      pending.clear(end);
    }
    return passed;
  }

  private boolean mayNeverEnd(int instruction) {
    return flow.loopHeads().get(instruction) && !Loop.at(flow, instruction).isCounted();
  }
}
