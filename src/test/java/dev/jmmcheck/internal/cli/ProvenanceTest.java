package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.internal.cli.CliTest.Run;
import dev.jmmcheck.internal.rewrite.Program;
import java.io.IOException;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The user's code is checked or refused, whatever it is called and wherever it is loaded from. */
class ProvenanceTest {
  private static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();
  private static final String MAIN = Main.class.getName();

  private static final String USES_SERVICES =
      """
      package shop;

      import java.util.*;

      public class Till {
        public static class Made implements Runnable {
          public static Runnable provider() { return new shop.hidden.Counter(); }
          public void run() {}
        }

        public static void main(String[] args) throws Exception {
          ServiceLoader<Runnable> services = ServiceLoader.load(Runnable.class);
          List<String> seen = new ArrayList<>();
          services.stream().forEach(provider -> seen.add(provider.type().getName()));
          for (Runnable service : services) {
            seen.add(service.getClass().getName());
          }
          assert seen.equals(List.of("shop.hidden.Counter", "java.lang.Runnable",
              "shop.hidden.Counter", "shop.hidden.Counter")) : seen;
          assert services.findFirst().get() == services.iterator().next();
          Runnable add = services.findFirst().get();
          services.reload();
          assert services.findFirst().get() != add;
          assert Till.class.getResourceAsStream("price.txt").read() == '7';

          Runnable task = args[0].equals("locked") ? () -> { synchronized (add) { add.run(); } } : add;
          Thread other = new Thread(task);
          other.start();
          task.run();
          other.join();
        }
      }
      """;

  @TempDir Path folder;
  private Sources sources;

  @BeforeEach
  void makeAFolderOfSources() {
    sources = new Sources(folder.resolve("src"));
  }

  private Run check(Object... words) {
    List<Object> command = new ArrayList<>(List.of("check", "--traces", folder.resolve("traces")));
    command.addAll(List.of(words));
    return Command.run(command.toArray());
  }

  private Run replay(Object classPath) throws IOException {
    try (var traces = Files.list(folder.resolve("traces"))) {
      Path trace = traces.filter(file -> file.toString().endsWith(".json")).findFirst().get();
      return Command.run("replay", trace, "--class-path", classPath);
    }
  }

  @Test
  void onlyTheJdkAndTheTestLibrariesMayRunAsTheyAre() {
    Object proxy =
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Runnable.class}, (a, b, c) -> null);
    Runnable own = () -> {};

    assertThat(
            List.of(
                ArrayList.class,
                java.sql.Date.class,
                Comparator.comparing(String::length).getClass(),
                proxy.getClass(),
                Assertions.class,
                org.opentest4j.AssertionFailedError.class,
                org.assertj.core.api.Assertions.class))
        .allMatch(Program::mayRunAsItIs);
    assertThat(List.of(getClass(), own.getClass(), Checker.class, ClassWriter.class))
        .noneMatch(Program::mayRunAsItIs);
  }

  @ParameterizedTest
  @CsvSource({
    "org.junit.foo, Counter",
    "org.assertj.core.api, Counter",
    "javax.foo, Counter",
    "jdk.foo, Counter",
    "jmm.java.foo, Counter",
    "jmm.java.util.concurrent, ConcurrentHashMap",
    "jmm.java.util.concurrent.atomic, AtomicInteger",
    "dev.jmmcheck.memory, Counter",
    "dev.jmmcheck.spec, Counter",
    "dev.jmmcheck.internal.standin.thread, Counter",
    "dev.jmmcheck.internal.runtime.hooks, Counter"
  })
  void aPackageNameProvesNothing(String packageName, String name) throws IOException {
    sources.write(name + ".java", Sources.counter(packageName, name));
    Path classes = sources.compile();
    String target = packageName + "." + name;

    check(target, "locked", "--class-path", classes).exited(0);
    assertThat(check(target, "racy", "--class-path", classes).exited(1).out())
        .contains("data-race", name + ".count", name + ".java:7")
        .doesNotContain("jmm$");
    replay(classes).exited(1);
    assertThat(check(target, "locked", "wrong", "--class-path", classes).exited(1).out())
        .contains("AssertionError");
  }

  @ParameterizedTest
  @CsvSource({
    "structures/queue/SpscQueue, writeIndex.setRelease(, writeIndex.setOpaque(",
    "memory/IntCell, VALUE.setRelease(, VALUE.setOpaque(",
    "memory/Spin, while (!condition, if (!condition"
  })
  void anEditedCopyOfAShippedClassIsTheOneChecked(String name, String right, String wrong)
      throws IOException {
    String file = "dev/jmmcheck/" + name + ".java";
    String shipped = Files.readString(Path.of("src/main/java", file));
    assertThat(shipped).contains(right);

    Path copy = sources.write(file, shipped.replace("public final class", "public class"));
    check("spsc-queue", "2", "1", "--class-path", copy).exited(0);

    sources.write(file, shipped.replace(right, wrong));
    check("spsc-queue", "2", "1", "--class-path", copy).exited(1);
    replay(copy).exited(1);
    check("spsc-queue", "2", "1", "--class-path", sources.root()).exited(1);
    Path classes = sources.compile("-cp", System.getProperty("java.class.path"));
    check("spsc-queue", "2", "1", "--class-path", classes).exited(1);
  }

  @Test
  void aModuleKeepsItsServicesAndResources() throws Exception {
    sources.write(
        "module-info.java",
        """
        module shop {
          exports shop;
          uses Runnable;
          provides Runnable with shop.hidden.Counter, shop.Till.Made;
        }
        """);
    sources.write("shop/Till.java", USES_SERVICES);
    sources.write("shop/hidden/Counter.java", Sources.counter("shop.hidden", "Counter"));
    Path classes = sources.compile();
    Files.writeString(classes.resolve("shop/price.txt"), "7");
    Configuration modules =
        ModuleLayer.boot()
            .configuration()
            .resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("shop"));
    ClassLoader loader =
        ModuleLayer.boot()
            .defineModulesWithOneLoader(modules, getClass().getClassLoader())
            .findLoader("shop");
    Class<?> till = loader.loadClass("shop.Till");

    // The real ServiceLoader passes the same assertions.
    Jvm.start(folder, "-ea", "-p", classes, "-m", "shop/shop.Till", "locked").end().exited(0);
    CHECKER.check(till, "main", "locked").assertVerified();
    assertThat(CHECKER.check(till, "main", "racy").violation()).contains(ViolationKind.DATA_RACE);
    check("shop.Till", "locked", "--class-path", classes).exited(0);
    assertThat(check("shop.Till", "racy", "--class-path", classes).exited(1).out())
        .contains("Counter.count");
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "ClassLoader.getSystemClassLoader()"})
  void theSystemLoaderGivesRewrittenProviders(String loader) throws IOException {
    sources.write("Counter.java", Sources.counter("shop", "Counter"));
    sources.write(
        "Uses.java",
        """
        public class Uses {
          public static void main(String[] args) throws Exception {
            Runnable add = java.util.ServiceLoader.load(Runnable.class, %s).findFirst().get();
            Thread other = new Thread(add);
            other.start();
            if (args[0].equals("joined")) other.join();
            add.run();
          }
        }
        """
            .formatted(loader));
    Path classes = sources.compile();
    new Sources(classes).write("META-INF/services/java.lang.Runnable", "shop.Counter # adds\n");

    check("Uses", "joined", "--class-path", classes).exited(0);
    assertThat(check("Uses", "racy", "--class-path", classes).exited(1).out())
        .contains("Counter.count");
  }

  @Test
  void theBootClassPathIsCheckedAndAPatchedJdkIsRefused() throws Exception {
    sources.write("Counter.java", Sources.counter("shop", "Counter"));
    String boot = "-Xbootclasspath/a:" + sources.compile();
    var patch = new Sources(folder.resolve("patch"));
    patch.write("java/util/Counter.java", Sources.counter("java.util", "Counter"));
    String patched = "java.base=" + patch.compile("--patch-module", "java.base=" + patch.root());

    Jvm.start(folder, boot, MAIN, "check", "shop.Counter", "locked").end().exited(0);
    Jvm.start(folder, boot, MAIN, "check", "shop.Counter", "racy").end().exited(1);
    Path finds =
        sources.write(
            "Finds.java",
            "class Finds { static void main() throws Exception { Class.forName(\"java.util.Counter\"); } }");
    Jvm.start(folder, "--patch-module", patched, MAIN, "check", finds)
        .end()
        .refused("java.util.Counter cannot be checked: --patch-module");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Class.forName(NAME, true, org.junit.jupiter.api.Test.class.getClassLoader())",
        "org.junit.jupiter.api.Test.class.getClassLoader().loadClass(NAME)",
        "java.util.ServiceLoader.load(Runnable.class, ClassLoader.getPlatformClassLoader())"
      })
  void anotherLoaderIsRefused(String lookup) throws IOException {
    Path file =
        sources.write(
            "Finds.java",
            """
            public class Finds {
              static final String NAME = "%s";
              public static void main(String[] args) {
                try { %s; } catch (Throwable ignored) {}
              }
            }
            """
                .formatted(Samples.class.getName(), lookup));

    check(file).refused("Finds.java:4", "cannot be checked", "loader");
  }

  @Test
  void aLoaderOfTheUsersIsCheckedByItsOwnClassFilesOrRefused() throws Exception {
    String racy = Sources.counter("shop", "Counter");
    sources.write("Counter.java", racy.replace("count++", "synchronized (this) { count++; }"));
    var edited = new Sources(folder.resolve("edited"));
    edited.write("Counter.java", racy);
    Path classes = edited.compile();
    byte[] bytes = Files.readAllBytes(classes.resolve("shop/Counter.class"));

    try (var parent = new URLClassLoader(new URL[] {sources.compile().toUri().toURL()});
        var childFirst =
            new URLClassLoader(new URL[] {classes.toUri().toURL()}, parent) {
              final Class<?> counter = findClass("shop.Counter");
            }) {
      var inMemory =
          new ClassLoader(parent) {
            final Class<?> counter = defineClass("shop.Counter", bytes, 0, bytes.length);
          };

      CHECKER.check(parent.loadClass("shop.Counter"), "main", "racy").assertVerified();
      assertThat(CHECKER.check(childFirst.counter, "main", "racy").violation())
          .contains(ViolationKind.DATA_RACE);
      assertThatThrownBy(() -> CHECKER.check(inMemory.counter, "main", "racy"))
          .isInstanceOf(CannotCheckException.class)
          .hasMessageContaining("does not give its own class file");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Lunreadable", "Ljava/lang/String;"})
  void aClassThatCannotBeRewrittenOrVerifiedIsNoFaultOfTheProgram(String parameter)
      throws IOException {
    sources.write(
        "Catches.java",
        """
        class Broken { static void run() {} }
        public class Catches {
          public static void main(String[] args) {
            try { Broken.run(); } catch (Throwable ignored) {}
          }
          static void byReflection() {
            try { Catches.class.getDeclaredMethod("call").invoke(null); } catch (Exception e) {}
          }
          static void call() { Broken.run(); }
        }
        """);
    Path classes = sources.compile();
    check("Catches", "--class-path", classes).exited(0);

    var writer = new ClassWriter(0);
    writer.visit(Opcodes.V17, 0, "Broken", null, "java/lang/Object", null);
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "run", "()V", null, null);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, "Catches", "take", "(" + parameter + ")V", false);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(1, 0);
    Files.write(classes.resolve("Broken.class"), writer.toByteArray());

    check("Catches", "--class-path", classes).refused("Broken");
    check("Catches#byReflection", "--class-path", classes).refused("Broken");
  }

  @Test
  @Tag("large")
  void aMethodWhoseFramesAreCostlyToComputeIsChecked() throws IOException {
    var declarations = new StringBuilder();
    var moves = new StringBuilder();
    for (int i = 0; i < 400; i++) {
      declarations.append("Object o%d = null;%n".formatted(i));
      moves.append("o%d = o%d;%n".formatted(i, i + 1));
    }
    Path file =
        sources.write(
            "Locals.java",
            """
            class Locals {
              public static void main(String[] args) {
                %s Object o400 = null;
                for (int round = 0; round < 1; round++) {
                  try {
                    %s o400 = "";
                  } catch (IllegalStateException | IllegalArgumentException | ArithmeticException e) {
                    return;
                  }
                }
                assert args.length == 0;
              }
            }
            """
                .formatted(declarations, moves));

    check(file).exited(0);
    assertThat(check(file, "broken").exited(1).out()).contains("AssertionError");
  }
}
