package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.Access;
import dev.jmmcheck.internal.jpf.host.Effect;
import dev.jmmcheck.internal.jpf.host.Operation;
import dev.jmmcheck.internal.jpf.host.Slot;
import gov.nasa.jpf.vm.FieldInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.Types;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a call to a cell into an access to its field {@code value}. */
public abstract class CellPeer extends LayerPeer {
  private final Map<String, Operation> operations = new HashMap<>();

  @Override
  final @Nullable Object call(MJIEnv env, int cell, long first, long second) {
    Session session = Session.current();
    MethodInfo method = env.getMethodInfo();
    Instruction site = callSite(env);
    Operation operation =
        session.sites().at(site, operations.computeIfAbsent(method.getName(), Operation::ofCell));
    FieldInfo field = method.getClassInfo().getDeclaredInstanceField("value");
    Slot slot = Slots.field(env.getElementInfo(cell), field);
    boolean compares = operation.update().compares();
    var access =
        new Access(
            slot,
            Slots.typeOf(field),
            operation,
            compares ? second : first,
            compares ? first : 0,
            session.sites().numberOf(site));
    Effect effect = session.access(env.getThreadInfo(), access);
    if (effect == null) {
      env.repeatInvocation();
      return null;
    }
    if (effect.held() != slot.held()) {
      Slots.store(env.getModifiableElementInfo(cell), field, effect.held());
    }
    return switch (method.getReturnTypeCode()) {
      case Types.T_VOID -> null;
      case Types.T_BOOLEAN -> effect.wrote();
      case Types.T_LONG -> effect.found();
      default -> (int) effect.found();
    };
  }
}
