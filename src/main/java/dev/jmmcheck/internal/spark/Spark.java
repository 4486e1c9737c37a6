package dev.jmmcheck.internal.spark;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The few calls of Spark's Java API that a search needs. */
final class Spark {
  /** The folder of Spark's jars, where they are not on the class path. bin/jmmcheck sets it. */
  private static final String JARS_PROPERTY = "jmmcheck.spark-jars";

  private static final String CONF = "org.apache.spark.SparkConf";
  private static final String FUNCTION = "org.apache.spark.api.java.function.Function";

  private static @Nullable ClassLoader loader;

  private final ClassLoader classes;
  private final Object context;

  /** Starts a context. A setting that Spark's own configuration gives wins over a default. */
  Spark(@Nullable String master, Map<String, String> defaults) {
    classes = findClasses();
    context =
        inSpark(
            () -> {
              Class<?> type = classes.loadClass(CONF);
              Object conf = type.getConstructor().newInstance();
              if (master != null) {
                type.getMethod("setMaster", String.class).invoke(conf, master);
              }
              for (Map.Entry<String, String> setting : defaults.entrySet()) {
                type.getMethod("setIfMissing", String.class, String.class)
                    .invoke(conf, setting.getKey(), setting.getValue());
              }
              return classes
                  .loadClass("org.apache.spark.api.java.JavaSparkContext")
                  .getConstructor(type)
                  .newInstance(conf);
            });
  }

  /** On an executor, where a file that was given to {@link #addFile} is. */
  static Path fetchedFile(String name) throws ReflectiveOperationException {
    Class<?> files =
        Thread.currentThread().getContextClassLoader().loadClass("org.apache.spark.SparkFiles");
    return Path.of((String) files.getMethod("get", String.class).invoke(null, name));
  }

  /** Puts a jar on the executors' class path. */
  void addJar(Path jar) {
    ship("addJar", jar);
  }

  /** Sends a file to the executors. */
  void addFile(Path file) {
    ship("addFile", file);
  }

  int defaultParallelism() {
    return (Integer)
        inSpark(() -> context.getClass().getMethod("defaultParallelism").invoke(context));
  }

  /** Makes a task of each input, and returns their results in order. */
  List<String> map(List<String> inputs, SparkTask task) {
    Object results =
        inSpark(
            () -> {
              Class<?> function = classes.loadClass(FUNCTION);
              Object rdd =
                  context
                      .getClass()
                      .getMethod("parallelize", List.class, int.class)
                      .invoke(context, inputs, inputs.size());
              Object mapped =
                  rdd.getClass()
                      .getMethod("map", function)
                      .invoke(
                          rdd, Proxy.newProxyInstance(classes, new Class<?>[] {function}, task));
              return mapped.getClass().getMethod("collect").invoke(mapped);
            });
    return ((List<?>) results).stream().map(String.class::cast).toList();
  }

  void stop() {
    inSpark(
        () -> {
          context.getClass().getMethod("stop").invoke(context);
          return context;
        });
  }

  private interface Call {
    Object make() throws ReflectiveOperationException;
  }

  private void ship(String method, Path file) {
    inSpark(
        () -> {
          context
              .getClass()
              .getMethod(method, String.class)
              .invoke(context, file.toUri().toString());
          return file;
        });
  }

  /** Spark finds its classes and settings through the thread's loader. */
  private Object inSpark(Call call) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(classes);
    try {
      return call.make();
    } catch (InvocationTargetException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String message = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
      throw new Refusal("Spark has failed: " + message.lines().findFirst().orElse(""), e);
    } catch (ReflectiveOperationException e) {
      throw new Refusal("this release of Spark lacks a call that jmmcheck needs: " + e, e);
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** A loader of its own keeps Spark's libraries from the scenario, which may look for them. */
  private static synchronized ClassLoader findClasses() {
    if (loader == null) {
      ClassLoader found = Spark.class.getClassLoader();
      String folder = System.getProperty(JARS_PROPERTY, "");
      if (!folder.isEmpty()) {
        found = new URLClassLoader(jarsIn(Path.of(folder)), found);
      }
      if (found.getResource(CONF.replace('.', '/') + ".class") == null) {
        throw new Refusal(
            "--spark needs Apache Spark: start with bin/jmmcheck or spark-submit, or name the folder of its jars in -D"
                + JARS_PROPERTY);
      }
      loader = found;
    }
    return loader;
  }

  private static URL[] jarsIn(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      List<URL> jars = new ArrayList<>();
      for (Path file : files.sorted().toList()) {
        jars.add(file.toUri().toURL());
      }
      return jars.toArray(new URL[0]);
    } catch (IOException e) {
      throw new Refusal("-D" + JARS_PROPERTY + ": " + folder + ": " + TextFiles.reason(e), e);
    }
  }
}
