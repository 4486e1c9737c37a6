package dev.jmmcheck.internal.scenario;

import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Names the annotations of a member, and theirs in turn. It reads class files, because reflection
 * silently drops an annotation whose class is missing, and initialises the enums of the others.
 */
final class Annotations {
  private static final String THE_CLASS_ITSELF = "";

  private final Map<String, @Nullable ClassFile> classFiles = new HashMap<>();

  Set<String> on(Method method) {
    String key = method.getName().concat(Type.getMethodDescriptor(method));
    return on(method, method.getDeclaringClass(), key);
  }

  Set<String> on(Field field) {
    return on(field, field.getDeclaringClass(), field.getName());
  }

  private Set<String> on(AnnotatedElement member, Class<?> owner, String key) {
    Set<String> names = new LinkedHashSet<>();
    // The platform loader finds the files of the boot class path too.
    ClassLoader loader =
        Objects.requireNonNullElse(owner.getClassLoader(), ClassLoader.getPlatformClassLoader());
    ClassFile file = read(owner.getName(), loader);
    if (file != null) {
      for (String name : file.annotationsOf(key)) {
        addWithMetaAnnotations(name, loader, names);
      }
    } else {
      for (Annotation annotation : member.getDeclaredAnnotations()) {
        addWithMetaAnnotations(annotation.annotationType().getName(), loader, names);
      }
    }
    return names;
  }

  private void addWithMetaAnnotations(String name, ClassLoader loader, Set<String> names) {
    if (name.startsWith("java.") || !names.add(name)) {
      return;
    }
    ClassFile file = read(name, loader);
    if (file != null) {
      for (String meta : file.annotationsOf(THE_CLASS_ITSELF)) {
        addWithMetaAnnotations(meta, loader, names);
      }
    }
  }

  private @Nullable ClassFile read(String className, ClassLoader loader) {
    if (!classFiles.containsKey(className)) {
      ClassFile file = null;
      try (InputStream in = loader.getResourceAsStream(className.replace('.', '/') + ".class")) {
        if (in != null) {
          file = new ClassFile();
          new ClassReader(in).accept(file, ClassReader.SKIP_CODE);
        }
      } catch (IOException | IllegalArgumentException e) {
        throw new Refusal("cannot read class " + className + ": " + e.getMessage(), e);
      }
      classFiles.put(className, file);
    }
    return classFiles.get(className);
  }

  private static final class ClassFile extends ClassVisitor {
    private final Map<String, List<String>> byMember = new HashMap<>();

    ClassFile() {
      super(Opcodes.ASM9);
    }

    List<String> annotationsOf(String key) {
      return byMember.getOrDefault(key, List.of());
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
      return note(THE_CLASS_ITSELF, annotation, visible);
    }

    @Override
    public FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      return new FieldVisitor(Opcodes.ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          return note(name, annotation, visible);
        }
      };
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      return new MethodVisitor(Opcodes.ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          return note(name.concat(descriptor), annotation, visible);
        }
      };
    }

    private @Nullable AnnotationVisitor note(String key, String annotation, boolean visible) {
      if (visible) {
        byMember
            .computeIfAbsent(key, unused -> new ArrayList<>())
            .add(Type.getType(annotation).getClassName());
      }
      return null;
    }
  }
}
