package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.runtime.hooks.LoadingHooks;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for {@code ServiceLoader}. The real one would find a module's providers only as they
 * are, not rewritten.
 */
public final class StandInServiceLoader<S> implements Iterable<S> {
  private final Class<S> service;

  /** Like the real one's cache, this is a data race if threads share it without ordering. */
  private final @Nullable Object[] made;

  private int reloads;

  private StandInServiceLoader(Class<S> service) {
    this.service = Objects.requireNonNull(service);
    made = new Object[LoadingHooks.countProviders(service)];
  }

  public static <S> StandInServiceLoader<S> load(Class<S> service) {
    return load(service, Thread.currentThread().getContextClassLoader());
  }

  /** No loader means the system's, whose place the scenario's own has taken. */
  public static <S> StandInServiceLoader<S> load(Class<S> service, @Nullable ClassLoader loader) {
    if (loader != null && !LoadingHooks.findsSameProviders(loader, service)) {
      throw Intrinsics.refuse(
          "ServiceLoader.load cannot be checked: it is given another loader than the scenario's own");
    }
    return new StandInServiceLoader<>(service);
  }

  @Override
  public Iterator<S> iterator() {
    return new Iterator<>() {
      private final int expectedReloads = reloads;
      private int next;

      @Override
      public boolean hasNext() {
        if (reloads != expectedReloads) {
          throw new ConcurrentModificationException();
        }
        return next < made.length;
      }

      @Override
      public S next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        int index = next++;
        Object provider = made[index];
        if (provider == null) {
          provider = make(index);
          made[index] = provider;
        }
        return service.cast(provider);
      }
    };
  }

  public Stream<ServiceLoader.Provider<S>> stream() {
    List<ServiceLoader.Provider<S>> providers = new ArrayList<>();
    for (int i = 0; i < made.length; i++) {
      providers.add(new Unmade<>(this, i));
    }
    return providers.stream();
  }

  public Optional<S> findFirst() {
    Iterator<S> providers = iterator();
    return providers.hasNext() ? Optional.of(providers.next()) : Optional.empty();
  }

  public void reload() {
    for (int i = 0; i < made.length; i++) {
      made[i] = null;
    }
    reloads++;
  }

  @Override
  public String toString() {
    return "java.util.ServiceLoader[" + service.getName() + "]";
  }

  private S make(int index) {
    Throwable cause = null;
    try {
      Object provider = LoadingHooks.newProvider(service, index);
      if (provider != null) {
        return service.cast(provider);
      }
    } catch (ReflectiveOperationException e) {
      cause = e instanceof InvocationTargetException ? e.getCause() : e;
    }
    String provider = LoadingHooks.typeOfProvider(service, index).getName();
    throw new ServiceConfigurationError(service.getName() + ": cannot make a " + provider, cause);
  }

  private record Unmade<S>(StandInServiceLoader<S> loader, int index)
      implements ServiceLoader.Provider<S> {
    @Override
    public Class<? extends S> type() {
      return LoadingHooks.typeOfProvider(loader.service, index).asSubclass(loader.service);
    }

    @Override
    public S get() {
      return loader.make(index);
    }
  }
}
