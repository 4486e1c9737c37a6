package dev.jmmcheck.internal.differential;

import dev.jmmcheck.Outcomes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** A program's class files, by the names of their classes. */
record Compiled(Map<String, byte[]> classes) {
  private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
  private static final JavaFileManager FILES = JAVAC.getStandardFileManager(null, null, null);
  private static final List<String> OPTIONS =
      List.of("-g", "-proc:none", "-nowarn", "-classpath", locationOf(Outcomes.class));

  static Compiled of(String source) {
    Map<String, byte[]> classes = new HashMap<>();
    var input =
        new SimpleJavaFileObject(uri(Source.CLASS + ".java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    var output =
        new ForwardingJavaFileManager<>(FILES) {
          @Override
          public JavaFileObject getJavaFileForOutput(
              Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return classFile(name, classes);
          }
        };
    var errors = new StringWriter();
    if (!JAVAC.getTask(errors, output, null, OPTIONS, null, List.of(input)).call()) {
      throw new IllegalArgumentException(errors + source);
    }
    return new Compiled(classes);
  }

  static String locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Offers the class files as resources, which is how the checker reads them. */
  ClassLoader resources() {
    return new ClassLoader(Compiled.class.getClassLoader()) {
      @Override
      public InputStream getResourceAsStream(String name) {
        byte[] bytes = classes.get(name.replace(".class", ""));
        return bytes == null ? super.getResourceAsStream(name) : new ByteArrayInputStream(bytes);
      }
    };
  }

  private static JavaFileObject classFile(String name, Map<String, byte[]> classes) {
    return new SimpleJavaFileObject(uri(name + ".class"), JavaFileObject.Kind.CLASS) {
      @Override
      public OutputStream openOutputStream() {
        return new ByteArrayOutputStream() {
          @Override
          public void close() {
            classes.put(name, toByteArray());
          }
        };
      }
    };
  }

  private static URI uri(String file) {
    return URI.create("memory:///" + file);
  }
}
