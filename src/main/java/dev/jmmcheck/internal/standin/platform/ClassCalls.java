package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.runtime.hooks.LoadingHooks;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import org.jspecify.annotations.Nullable;

/** The methods of {@code Class} that must know of substitutes and of fresh statics. */
public final class ClassCalls {
  private ClassCalls() {}

  public static Class<?> forName(String name) throws ClassNotFoundException {
    return forName(name, true, ClassCalls.class.getClassLoader());
  }

  public static Class<?> forName(String name, boolean initialize, @Nullable ClassLoader loader)
      throws ClassNotFoundException {
    // The initialiser of a class that is not rewritten must not run before the refusal.
    LoadingHooks.found(Intrinsics.forName(name, false, loader));
    return Intrinsics.forName(name, initialize, loader);
  }

  public static String getName(Class<?> type) {
    return Intrinsics.originalName(type);
  }

  public static String getSimpleName(Class<?> type) {
    String name = getName(type);
    return name.equals(type.getName())
        ? type.getSimpleName()
        : name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
  }

  /** Code that goes through all members must not meet the engine's. */
  public static Field[] getDeclaredFields(Class<?> type) {
    return LoadingHooks.withoutShadow(type.getDeclaredFields());
  }

  public static Method[] getDeclaredMethods(Class<?> type) {
    return LoadingHooks.withoutAdded(type.getDeclaredMethods());
  }

  /** The real one would load a second copy of a class, which is not rewritten. */
  public static ClassLoader getSystemClassLoader() {
    return ClassCalls.class.getClassLoader();
  }

  public static URLClassLoader newInstance(URL[] urls) {
    return new URLClassLoader(urls, getSystemClassLoader());
  }
}
