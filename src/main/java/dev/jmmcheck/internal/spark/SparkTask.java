package dev.jmmcheck.internal.spark;

import dev.jmmcheck.internal.division.Identity;
import dev.jmmcheck.internal.division.SearchSpec;
import dev.jmmcheck.internal.runtime.engine.RemoteWorker;
import dev.jmmcheck.internal.runtime.engine.Slice;
import dev.jmmcheck.internal.runtime.engine.WorkItem;
import dev.jmmcheck.internal.scenario.UserLoader;
import dev.jmmcheck.internal.trace.RecordJson;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * The function that Spark runs on its executors. It takes and gives JSON, and has no effect but its
 * result, so Spark may run it again wherever it likes.
 */
public final class SparkTask implements InvocationHandler, Serializable {
  private static final long serialVersionUID = 1;

  /** A worker outlives its task, since its classes take long to rewrite and compile. */
  private static final Map<String, Deque<RemoteWorker>> IDLE = new ConcurrentHashMap<>();

  private static final Map<String, UserLoader> LOADERS = new ConcurrentHashMap<>();

  /**
   * What all tasks of a search have in common.
   *
   * @param files the user's class path, by the names under which Spark has shipped it
   */
  public record Job(String id, SearchSpec spec, List<String> files, String jdk) {}

  /** One task. */
  public record Request(Job job, List<WorkItem> items, long millis) {}

  /** Its result. */
  public record Answer(List<Slice> slices) {}

  /** Frees what a search has left in this JVM, which with a local master is the driver's. */
  static void release(Job job) throws IOException {
    Deque<RemoteWorker> workers = IDLE.remove(job.id);
    if (workers != null) {
      workers.forEach(RemoteWorker::close);
    }
    UserLoader classes = LOADERS.remove(job.id);
    if (classes != null) {
      classes.close();
    }
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments)
      throws ReflectiveOperationException, InterruptedException {
    if (method.getDeclaringClass() == Object.class) {
      return method.invoke(this, arguments);
    }
    Request request =
        RecordJson.decode(RecordJson.parse((String) arguments[0], "a task"), Request.class);
    return RecordJson.toText(RecordJson.encode(new Answer(explore(request))));
  }

  private static List<Slice> explore(Request request) throws InterruptedException {
    Job job = request.job;
    if (!job.jdk.equals(Identity.thisJdk())) {
      String problem =
          "a Spark executor runs on %s, and the driver on %s; all need the same JDK"
              .formatted(Identity.thisJdk(), job.jdk);
      return List.of(Slice.refused(request.items.get(0), problem));
    }
    Deque<RemoteWorker> idle = IDLE.computeIfAbsent(job.id, id -> new ConcurrentLinkedDeque<>());
    RemoteWorker worker = idle.poll();
    if (worker == null) {
      ClassLoader classes = LOADERS.computeIfAbsent(job.id, id -> loaderOf(job));
      worker = new RemoteWorker(job.spec.toCheck(classes));
    }
    List<Slice> slices = worker.explore(request.items, Duration.ofMillis(request.millis));
    if (worker.isClosed() || !IDLE.containsKey(job.id)) {
      worker.close();
    } else {
      idle.push(worker);
    }
    return slices;
  }

  private static UserLoader loaderOf(Job job) {
    List<URL> entries = new ArrayList<>();
    try {
      for (String name : job.files) {
        entries.add(Spark.fetchedFile(name).toUri().toURL());
      }
    } catch (ReflectiveOperationException | IOException e) {
      throw new IllegalStateException("cannot find the user's classes", e);
    }
    return new UserLoader(entries);
  }
}
