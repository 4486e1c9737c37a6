package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.Execution;
import dev.jmmcheck.internal.jpf.host.Request;
import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.annotation.MJI;
import gov.nasa.jpf.vm.DirectCallStackFrame;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.NativePeer;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;

/** The native methods of {@link Driver}. */
@SuppressWarnings("checkstyle:TypeName") // JPF dictates the name.
public final class JPF_dev_jmmcheck_internal_jpf_driver_Driver extends NativePeer {
  private final Session session = Session.current();
  private final Execution execution = session.execution();
  private final IdentityHashMap<Instruction, int[]> loopSlots = new IdentityHashMap<>();
  private final Request request = session.job().request();

  @MJI
  public void beginPass(MJIEnv env, int type) {
    int pass = Choices.pickBelow(2, env.getThreadInfo());
    if (pass < 0) {
      env.repeatInvocation();
    } else if (pass == 1 && !execution.failedTries().beginSecondPass()) {
      session.choices().drop(env.getVM());
      env.repeatInvocation();
    }
  }

  @MJI
  public int callCount(MJIEnv env, int type) {
    return request.calls().size();
  }

  @MJI
  public int signature(MJIEnv env, int type, int call) {
    return strings(env, request.calls().get(call).signature());
  }

  @MJI
  public int level(MJIEnv env, int type, int call) {
    return request.calls().get(call).level();
  }

  @MJI
  public int dueFrom(MJIEnv env, int type, int call) {
    return request.calls().get(call).dueFrom();
  }

  @MJI
  public int arguments(MJIEnv env, int type) {
    return strings(env, request.scenario().arguments());
  }

  private int strings(MJIEnv env, List<String> texts) {
    try {
      texts.forEach(AsciiStrings::check);
    } catch (Refusal e) {
      session.refuse(env.getThreadInfo(), e.getMessage() + " as a scenario's name or argument");
    }
    return env.newStringArray(texts.toArray(new String[0]));
  }

  @MJI
  public void joinChildren(MJIEnv env, int type) {
    if (!execution.join(threadOf(env))) {
      suspend(env);
    }
  }

  @MJI
  public int loopHead(MJIEnv env, int type, int mark, int slots) {
    ThreadInfo thread = env.getThreadInfo();
    if (Initialisers.innermost(thread) != null) {
      return mark;
    }
    boolean judging = execution.histories().isJudging();
    if (!judging && execution.threadStates().waiting().contains(threadOf(env))) {
      MethodInfo method =
          env.getMethodInfo()
              .getClassInfo()
              .getMethod("judgeStandstill(Ljava/lang/Runnable;)V", false);
      DirectCallStackFrame frame = method.createDirectCallStackFrame(thread, 0);
      frame.setReferenceArgument(0, execution.histories().judge(), null);
      thread.pushFrame(frame);
      return mark;
    }
    List<Integer> locals = new ArrayList<>();
    StackFrame caller = thread.getTopFrame().getPrevious();
    for (int slot :
        loopSlots.computeIfAbsent(caller.getPC(), head -> numbers(env.getStringObject(slots)))) {
      locals.add(caller.getSlot(slot));
    }
    int next = execution.loops().visit(threadOf(env), mark, locals);
    if (next == 0 && judging) {
      env.throwException(Error.class.getName(), "the model waits");
    } else if (next == 0) {
      suspend(env);
    }
    return next;
  }

  @MJI
  public void endStandstill(MJIEnv env, int type) {
    execution.endStandstill();
    session.choices().drop(env.getVM());
    env.repeatInvocation();
  }

  @MJI
  public void outcome(MJIEnv env, int type, int text) {
    if (!execution.isInSetup() && Initialisers.innermost(env.getThreadInfo()) != null) {
      session.refuse(
          env.getThreadInfo(), "Outcomes.record in a class initialiser after threads start");
    }
    execution.record(threadOf(env), new String(env.getCharArrayObject(text)));
  }

  @MJI
  public void end(MJIEnv env, int type, int failure) {
    ElementInfo thrown = env.getElementInfo(failure);
    if (thrown == null) {
      execution.end(threadOf(env));
    } else {
      execution.end(threadOf(env), failure, SupportCheck.describe(thrown));
    }
    suspend(env);
  }

  private static int[] numbers(String text) {
    return Stream.of(text.split(" "))
        .filter(word -> !word.isEmpty())
        .mapToInt(Integer::parseInt)
        .toArray();
  }

  private void suspend(MJIEnv env) {
    session.choices().schedule(env.getVM());
    env.repeatInvocation();
  }

  private int threadOf(MJIEnv env) {
    return session.choices().numberOf(env.getThreadInfo());
  }
}
