package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.memory.RefCell;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import javax.management.Attribute;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectInstance;
import javax.management.ObjectName;
import javax.management.RuntimeOperationsException;
import org.jspecify.annotations.Nullable;

/**
 * An {@code MBeanServer} whose beans last for one execution. A registration happens before each use
 * that finds the bean, and uses do not order each other. No lock is held while a bean runs.
 */
final class StandInMBeanServer implements InvocationHandler {
  private static final Set<String> PLATFORM_DOMAINS =
      Set.of(
          "JMImplementation",
          "com.sun.management",
          "java.lang",
          "java.nio",
          "java.util.logging",
          "jdk.management",
          "jdk.management.jfr");

  private final String defaultDomain;
  private final boolean isPlatform;
  private final RefCell<Entry> newest = new RefCell<>();

  private record Entry(ObjectName name, RegisteredBean bean, @Nullable Entry older) {}

  private StandInMBeanServer(String defaultDomain, boolean isPlatform) {
    this.defaultDomain = defaultDomain;
    this.isPlatform = isPlatform;
  }

  static MBeanServer create(String defaultDomain, boolean isPlatform) {
    return (MBeanServer)
        Proxy.newProxyInstance(
            ClassCalls.getSystemClassLoader(),
            new Class<?>[] {MBeanServer.class},
            new StandInMBeanServer(defaultDomain, isPlatform));
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public @Nullable Object invoke(Object server, Method method, Object[] arguments)
      throws JMException {
    String operation = method.getName();
    return switch (operation) {
      case "equals" -> server == arguments[0];
      case "hashCode" -> hashCode();
      case "toString" -> "MBeanServer[" + defaultDomain + "]";
      case "getDefaultDomain" -> defaultDomain;
      case "getMBeanCount" -> names(null, null).size();
      case "queryNames" -> names((ObjectName) arguments[0], arguments[1]);
      case "queryMBeans" -> instances(names((ObjectName) arguments[0], arguments[1]));
      case "registerMBean" ->
          register((MBeanServer) server, arguments[0], (ObjectName) arguments[1]);
      case "isRegistered",
          "unregisterMBean",
          "getObjectInstance",
          "isInstanceOf",
          "getMBeanInfo",
          "getAttribute",
          "getAttributes",
          "setAttribute",
          "invoke" ->
          use(operation, qualified((ObjectName) arguments[0]), arguments);
      default -> throw refuse(operation, "it is not modelled; call the bean itself");
    };
  }

  private @Nullable Object use(String operation, ObjectName name, Object[] arguments)
      throws JMException {
    RegisteredBean bean = find(newest.getAcquire(), name);
    if (bean == null && isPlatform && PLATFORM_DOMAINS.contains(name.getDomain())) {
      return readPlatformBean(operation, name, arguments);
    } else if (operation.equals("isRegistered")) {
      return bean != null;
    } else if (bean == null) {
      throw new InstanceNotFoundException(name.toString());
    }
    return switch (operation) {
      case "unregisterMBean" -> unregister(name, bean);
      case "getObjectInstance" -> new ObjectInstance(name, bean.info().getClassName());
      case "isInstanceOf" -> bean.isInstanceOf((String) arguments[1]);
      case "getMBeanInfo" -> bean.info();
      case "getAttribute" -> bean.get((String) arguments[1]);
      case "getAttributes" -> bean.getAll((String[]) arguments[1]);
      case "setAttribute" -> bean.set((Attribute) arguments[1]);
      default -> bean.call((String) arguments[1], (Object[]) arguments[2], (String[]) arguments[3]);
    };
  }

  private static Object readPlatformBean(String operation, ObjectName name, Object[] arguments)
      throws JMException {
    MBeanServer real = ManagementCalls.realServer();
    return switch (operation) {
      case "isRegistered" -> real.isRegistered(name);
      case "getObjectInstance" -> real.getObjectInstance(name);
      case "isInstanceOf" -> real.isInstanceOf(name, (String) arguments[1]);
      case "getMBeanInfo" -> real.getMBeanInfo(name);
      case "getAttribute" -> {
        Intrinsics.noteOutsideState();
        yield real.getAttribute(name, (String) arguments[1]);
      }
      default -> {
        if (!operation.equals("invoke") || !arguments[1].equals("getVMOption")) {
          throw refuse(operation, "it may change the JVM's own bean " + name);
        }
        yield real.invoke(name, "getVMOption", (Object[]) arguments[2], (String[]) arguments[3]);
      }
    };
  }

  private ObjectInstance register(
      MBeanServer server, @Nullable Object object, @Nullable ObjectName given) throws JMException {
    if (object == null) {
      throw misuse("the bean is null");
    }
    var bean = new RegisteredBean(object);
    ObjectName chosen = bean.beforeRegistration(server, given);
    boolean added = false;
    try {
      ObjectName name = qualified(chosen);
      if (name.isPattern()) {
        throw misuse("the name is a pattern: " + name);
      }
      while (!added) {
        Entry seen = newest.getAcquire();
        if (find(seen, name) != null) {
          throw new InstanceAlreadyExistsException(name.toString());
        }
        added = newest.compareAndSet(seen, new Entry(name, bean, seen));
      }
      return new ObjectInstance(name, bean.info().getClassName());
    } finally {
      bean.afterRegistration(added);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object unregister(ObjectName name, RegisteredBean bean) throws JMException {
    bean.beforeRemoval();
    boolean removed = false;
    while (!removed) {
      Entry seen = newest.getAcquire();
      if (find(seen, name) != bean) {
        throw new InstanceNotFoundException(name.toString());
      }
      removed = newest.compareAndSet(seen, without(name, seen));
    }
    bean.afterRemoval();
    return null;
  }

  private Set<ObjectName> names(@Nullable ObjectName given, @Nullable Object query)
      throws JMException {
    if (query != null) {
      throw refuse("queryNames", "a QueryExp is not modelled; filter the names yourself");
    }
    ObjectName pattern = given == null ? ObjectName.WILDCARD : qualified(given);
    Set<ObjectName> found = new HashSet<>();
    for (Entry entry = newest.getAcquire(); entry != null; entry = entry.older) {
      if (pattern.apply(entry.name)) {
        found.add(entry.name);
      }
    }
    if (isPlatform
        && (pattern.isDomainPattern() || PLATFORM_DOMAINS.contains(pattern.getDomain()))) {
      for (ObjectName name : ManagementCalls.realServer().queryNames(pattern, null)) {
        if (PLATFORM_DOMAINS.contains(name.getDomain())) {
          found.add(name);
        }
      }
    }
    return found;
  }

  private Set<Object> instances(Set<ObjectName> names) throws JMException {
    Set<Object> found = new HashSet<>();
    for (ObjectName name : names) {
      try {
        found.add(Objects.requireNonNull(use("getObjectInstance", name, new Object[0])));
      } catch (InstanceNotFoundException removedSince) {
        // A query shows only the beans that are still there.
      }
    }
    return found;
  }

  private ObjectName qualified(@Nullable ObjectName name) throws MalformedObjectNameException {
    if (name == null) {
      throw misuse("the name is null");
    }
    return name.getDomain().isEmpty() ? new ObjectName(defaultDomain + name) : name;
  }

  private static @Nullable RegisteredBean find(@Nullable Entry list, ObjectName name) {
    for (Entry entry = list; entry != null; entry = entry.older) {
      if (entry.name.equals(name)) {
        return entry.bean;
      }
    }
    return null;
  }

  private static @Nullable Entry without(ObjectName name, @Nullable Entry list) {
    if (list == null) {
      return null;
    }
    return list.name.equals(name)
        ? list.older
        : new Entry(list.name, list.bean, without(name, list.older));
  }

  private static RuntimeOperationsException misuse(String message) {
    return new RuntimeOperationsException(new IllegalArgumentException(message), message);
  }

  static Error refuse(String operation, String reason) {
    return Intrinsics.refuse("MBeanServer." + operation + " cannot be checked: " + reason);
  }
}
