package dev.jmmcheck.internal.scenario;

import java.net.URL;
import java.net.URLClassLoader;
import java.security.CodeSource;

/**
 * Shows a scenario the JDK's and jmmcheck's classes, and none of the libraries that Spark brings.
 */
final class CheckerClasses extends URLClassLoader {
  private static final ClassLoader CHECKER = CheckerClasses.class.getClassLoader();

  private CheckerClasses(URL checker) {
    super(new URL[] {checker}, getPlatformClassLoader());
  }

  /** The loader of jmmcheck, or a view of it if Spark has started this JVM. */
  static ClassLoader withoutSpark() {
    CodeSource source = CheckerClasses.class.getProtectionDomain().getCodeSource();
    return source == null || CHECKER.getResource("org/apache/spark/SparkConf.class") == null
        ? CHECKER
        : new CheckerClasses(source.getLocation());
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (findResource(name.replace('.', '/') + ".class") == null) {
      throw new ClassNotFoundException(name);
    }
    return CHECKER.loadClass(name);
  }
}
