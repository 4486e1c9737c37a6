package dev.jmmcheck.internal.standin.platform;

import java.util.ArrayList;
import java.util.List;
import javax.management.Attribute;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.MBeanRegistration;
import javax.management.MBeanRegistrationException;
import javax.management.MBeanServer;
import javax.management.NotCompliantMBeanException;
import javax.management.ObjectName;
import javax.management.RuntimeMBeanException;
import javax.management.StandardMBean;
import org.jspecify.annotations.Nullable;

/**
 * A bean in a {@link StandInMBeanServer}. The JDK's {@code StandardMBean} finds its attributes and
 * operations, and calls its rewritten methods.
 */
final class RegisteredBean {
  private final Object resource;
  private final DynamicMBean dynamic;

  private interface Use {
    @Nullable Object run() throws JMException;
  }

  RegisteredBean(Object object) throws NotCompliantMBeanException {
    resource = object;
    dynamic = object instanceof DynamicMBean own ? own : introspect(object);
    Object implementation =
        object instanceof StandardMBean standard ? standard.getImplementation() : object;
    if (!(implementation instanceof DynamicMBean)
        && implementation.getClass().getModule().isNamed()) {
      throw StandInMBeanServer.refuse(
          "registerMBean", "the bean is the JDK's own " + implementation.getClass().getName());
    }
  }

  MBeanInfo info() {
    return dynamic.getMBeanInfo();
  }

  boolean isInstanceOf(String className) {
    Object implementation =
        resource instanceof StandardMBean standard ? standard.getImplementation() : resource;
    try {
      return className.equals(info().getClassName())
          || Class.forName(className).isInstance(implementation);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  @Nullable Object get(String attribute) throws JMException {
    requireNoConversion("getAttribute", attribute);
    return wrapping(() -> dynamic.getAttribute(attribute));
  }

  @Nullable Object getAll(String[] attributes) throws JMException {
    for (String attribute : attributes) {
      requireNoConversion("getAttributes", attribute);
    }
    return wrapping(() -> dynamic.getAttributes(attributes));
  }

  @Nullable Object set(Attribute attribute) throws JMException {
    requireNoConversion("setAttribute", attribute.getName());
    return wrapping(
        () -> {
          dynamic.setAttribute(attribute);
          return null;
        });
  }

  @Nullable Object call(String operation, Object[] arguments, String[] signature)
      throws JMException {
    requireNoConversion("invoke", operation);
    return wrapping(() -> dynamic.invoke(operation, arguments, signature));
  }

  /** The name that the bean chooses, or else the one that it was given. */
  @Nullable ObjectName beforeRegistration(MBeanServer server, @Nullable ObjectName given)
      throws MBeanRegistrationException {
    try {
      ObjectName chosen =
          resource instanceof MBeanRegistration listener
              ? listener.preRegister(server, given)
              : null;
      return chosen != null ? chosen : given;
    } catch (RuntimeException e) {
      throw new RuntimeMBeanException(e, "thrown in preRegister");
    } catch (Exception e) {
      throw e instanceof MBeanRegistrationException own ? own : new MBeanRegistrationException(e);
    }
  }

  void afterRegistration(boolean done) {
    if (resource instanceof MBeanRegistration listener) {
      listener.postRegister(done);
    }
  }

  void beforeRemoval() throws MBeanRegistrationException {
    try {
      if (resource instanceof MBeanRegistration listener) {
        listener.preDeregister();
      }
    } catch (RuntimeException e) {
      throw new RuntimeMBeanException(e, "thrown in preDeregister");
    } catch (Exception e) {
      throw e instanceof MBeanRegistrationException own ? own : new MBeanRegistrationException(e);
    }
  }

  void afterRemoval() {
    if (resource instanceof MBeanRegistration listener) {
      listener.postDeregister();
    }
  }

  private static DynamicMBean introspect(Object object) throws NotCompliantMBeanException {
    try {
      return new StandardMBean(object, null, false);
    } catch (IllegalArgumentException notStandard) {
      try {
        return new StandardMBean(object, null, true);
      } catch (IllegalArgumentException notOpen) {
        throw new NotCompliantMBeanException(
            notStandard.getMessage() + "; " + notOpen.getMessage());
      }
    }
  }

  /** The JDK copies an MXBean's arrays, collections and composites out of sight. */
  private void requireNoConversion(String operation, String member) {
    if (!(dynamic instanceof StandardMBean)
        || !"true".equals(info().getDescriptor().getFieldValue("mxbean"))) {
      return;
    }
    List<String> types = new ArrayList<>();
    for (MBeanAttributeInfo attribute : info().getAttributes()) {
      if (attribute.getName().equals(member)) {
        types.add(attribute.getType());
      }
    }
    for (MBeanOperationInfo method : info().getOperations()) {
      if (method.getName().equals(member)) {
        types.add(method.getReturnType());
        for (MBeanParameterInfo parameter : method.getSignature()) {
          types.add(parameter.getType());
        }
      }
    }
    for (String type : types) {
      if (type.matches("\\[.*|javax.management.openmbean.*|java.util.Date")) {
        throw StandInMBeanServer.refuse(
            operation,
            "the JDK converts the MXBean's " + member + " out of sight; call the bean itself");
      }
    }
  }

  /** An {@code Error} is left as it is, so that a failed assertion stays one. */
  private static @Nullable Object wrapping(Use use) throws JMException {
    try {
      return use.run();
    } catch (JMRuntimeException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new RuntimeMBeanException(e, e.toString());
    }
  }
}
