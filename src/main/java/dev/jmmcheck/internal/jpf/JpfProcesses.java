package dev.jmmcheck.internal.jpf;

import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;

/**
 * Keeps a JPF process for a moment after a check, since a new one needs seconds to warm up. None
 * outlives this JVM.
 */
final class JpfProcesses {
  private static final long IDLE_SECONDS = 5;
  private static final Set<JpfProcess> ALL = ConcurrentHashMap.newKeySet();
  private static final Queue<Idle> IDLE = new ConcurrentLinkedQueue<>();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> ALL.forEach(JpfProcesses::discard)));
  }

  /** Whoever removes it from the queue owns its process. */
  private record Idle(JpfInstall install, JpfProcess process, long since) {}

  private JpfProcesses() {}

  static JpfProcess take(JpfInstall install) {
    for (Idle idle : List.copyOf(IDLE)) {
      if (idle.install.equals(install) && idle.process.isAlive() && IDLE.remove(idle)) {
        return idle.process;
      }
    }
    var process = new JpfProcess(install);
    ALL.add(process);
    return process;
  }

  static void keep(JpfInstall install, JpfProcess process) {
    var idle = new Idle(install, process, System.nanoTime());
    IDLE.add(idle);
    CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS).execute(() -> expire(idle));
  }

  static void discard(JpfProcess process) {
    process.kill();
    ALL.remove(process);
  }

  static void discardIdle() {
    IDLE.forEach(JpfProcesses::expire);
  }

  private static void expire(Idle idle) {
    if (IDLE.remove(idle)) {
      discard(idle.process);
    }
  }
}
