package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.site.AccessNames;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import java.util.Objects;
import java.util.concurrent.CountedCompleter;
import org.objectweb.asm.Type;

/**
 * Lets a part of a parallel stream count down its parent with one update, where the JDK reads the
 * count and then compares and sets it.
 *
 * <p><b>Skips:</b> the executions that end in a compare-and-set that has lost a race. They are most
 * of a stream's.
 *
 * <p><b>Sound because:</b> the counts are the same until the last part arrives, which leaves -1 for
 * 0. No task of {@code java.util.stream} looks at its count after that, and no other code can.
 */
public final class PendingCounts {
  private final Linker linker;
  private final Memory memory;
  private final Addresses addresses;
  private final boolean enabled;

  public PendingCounts(Linker linker, Memory memory, Addresses addresses, boolean enabled) {
    this.linker = linker;
    this.memory = memory;
    this.addresses = addresses;
    this.enabled = enabled;
  }

  /** What is done for {@code tryComplete} or {@code propagateCompletion}. */
  Callee completing(ForeignMethod method, Callee asUsual, Call.Linking linking) {
    if (!enabled) {
      return asUsual;
    }
    FieldRef pending =
        Objects.requireNonNull(linker.program.outline(CountedCompleter.class)).findField("pending");
    LinkedField count = linker.field(Objects.requireNonNull(pending));
    LinkedSite site =
        linker.foreignSite(
            method.owner,
            method.name,
            "getAndAdd",
            AccessNames.ofVarHandle("getAndAdd"),
            null,
            null);
    String completer = Type.getDescriptor(CountedCompleter.class);
    Call onCompletion = link(linking, "onCompletion", "(" + completer + ")V", site);
    Call complete = link(linking, "quietlyComplete", "()V", site);
    boolean callsBack = method.name.equals("tryComplete");
    return (arguments, from) -> {
      var task = (CountedCompleter<?>) JvmChecks.nonNull(arguments[0]);
      if (!task.getClass().getPackageName().equals("java.util.stream")) {
        return asUsual.call(arguments, from);
      }
      CountedCompleter<?> last = task;
      for (; task != null; task = task.getCompleter()) {
        if (memory.updateBits(addresses.field(task, count), site, 0, -1) != 0) {
          return null;
        } else if (callsBack) {
          var unused = onCompletion.invoke(new Object[] {task, last});
        }
        last = task;
      }
      return complete.invoke(new Object[] {last});
    };
  }

  private static Call link(Call.Linking linking, String name, String descriptor, LinkedSite site) {
    String owner = Type.getInternalName(CountedCompleter.class);
    var call = new ForeignCall(owner, name, descriptor, ForeignCall.Kind.VIRTUAL);
    return linking.link(CountedCompleter.class, call, site);
  }
}
