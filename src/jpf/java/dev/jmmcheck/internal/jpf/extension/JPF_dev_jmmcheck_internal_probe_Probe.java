package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.history.HistoryChecker;
import dev.jmmcheck.internal.jpf.host.Histories;
import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.annotation.MJI;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.NativePeer;
import gov.nasa.jpf.vm.ThreadInfo;

/** The peer of {@code Probe}, through which a specification is checked. */
@SuppressWarnings("checkstyle:TypeName") // JPF dictates the name.
public final class JPF_dev_jmmcheck_internal_probe_Probe extends NativePeer {
  private final Session session = Session.current();
  private final Histories histories = session.execution().histories();
  private final HistoryChecker checker = histories.checker();

  @MJI
  public void noteClient(MJIEnv env, int type) {
    if (Initialisers.innermost(env.getThreadInfo()) == null) {
      histories.noteClient();
    }
  }

  @MJI
  public void open(MJIEnv env, int type, int judge, boolean lockFree) {
    if (Initialisers.innermost(env.getThreadInfo()) != null) {
      session.refuse(env.getThreadInfo(), "a specification's check in a class initialiser");
    }
    try {
      histories.open(threadOf(env), judge, lockFree);
    } catch (Refusal e) {
      stop(env, String.valueOf(e.getMessage()));
    }
  }

  @MJI
  public int chooseClient(MJIEnv env, int type, int groups, int maxThreads, int maxCalls) {
    try {
      int count = checker.countClients(env.getIntArrayObject(groups), maxThreads, maxCalls);
      int chosen = Choices.pickBelow(count, env.getThreadInfo());
      if (chosen >= 0) {
        session.execution().memory().addChoice(threadOf(env), count, chosen);
        return newArray(env, checker.takeClient(chosen));
      }
      env.repeatInvocation();
    } catch (Refusal e) {
      stop(env, String.valueOf(e.getMessage()));
    }
    return MJIEnv.NULL;
  }

  @MJI
  public void invoke(MJIEnv env, int type, int call) {
    histories.invoke(threadOf(env), call);
  }

  @MJI
  public void respond(MJIEnv env, int type, int call) {
    histories.respond(threadOf(env), call);
  }

  @MJI
  public void beginDeciding(MJIEnv env, int type) {
    histories.beginDeciding();
  }

  @MJI
  public void reportCall(
      MJIEnv env, int type, int call, int text, int operation, boolean paired, long followers) {
    checker.reportCall(call, env.getStringObject(text), operation, paired, followers);
  }

  @MJI
  public void reportResult(
      MJIEnv env, int type, int call, int text, int resultType, boolean excused) {
    checker.reportResult(call, env.getStringObject(text), env.getStringObject(resultType), excused);
  }

  @MJI
  public int question(MJIEnv env, int type) {
    return newArray(env, histories.question(threadOf(env)));
  }

  @MJI
  public void answer(MJIEnv env, int type, int fitting, int instead) {
    try {
      checker.answer(fitting, env.getStringObject(instead));
    } catch (Refusal e) {
      stop(env, String.valueOf(e.getMessage()));
    }
  }

  @MJI
  public void close(MJIEnv env, int type) {
    histories.close();
  }

  @MJI
  public int refuse(MJIEnv env, int type, int message) {
    stop(env, env.getStringObject(message));
    return MJIEnv.NULL;
  }

  private static int newArray(MJIEnv env, int[] numbers) {
    int array = env.newIntArray(numbers.length);
    for (int i = 0; i < numbers.length; i++) {
      env.setIntArrayElement(array, i, numbers[i]);
    }
    return array;
  }

  private void stop(MJIEnv env, String message) {
    ThreadInfo thread = env.getThreadInfo();
    session.execution().stop(Reply.Status.REFUSED, message + Frames.place(thread));
  }

  private int threadOf(MJIEnv env) {
    return session.choices().numberOf(env.getThreadInfo());
  }
}
