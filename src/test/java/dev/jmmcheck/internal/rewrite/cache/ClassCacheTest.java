package dev.jmmcheck.internal.rewrite.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.V17;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.code.ClassRewriter;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import dev.jmmcheck.internal.rewrite.site.ClassSites;
import dev.jmmcheck.internal.rewrite.site.Overrides;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the folder needs POSIX permissions")
class ClassCacheTest {
  private static final Overrides NONE = new Overrides(List.of());
  private static final ClassLoader OWN = ClassCacheTest.class.getClassLoader();
  private static final String QUEUE = "example/workload/IntQueue";

  @TempDir private Path root;

  @ParameterizedTest
  @ValueSource(strings = {QUEUE, "jmm/java/util/concurrent/FutureTask"})
  void aKeptClassIsWhatTheRewriterGives(String name) {
    keep(name, OWN);
    var classPath = new ClassPath(OWN, NONE);
    ClassInfo info = classPath.find(name);
    KeptClass kept = newCache().get(classPath, info, NONE, false);
    // Numbers this large are constants in both.
    var sites = new ClassSites(90_000, 100_000);
    byte[] direct =
        new ClassRewriter(classPath, info, new Overrides(List.of()), sites, false).rewrite();
    assertThat(kept.code(90_000, 100_000)).isEqualTo(direct);
    assertThat(IntStream.range(0, kept.siteCount()).mapToObj(i -> kept.site(i, classPath)))
        .containsExactlyElementsOf(sites.all());
  }

  @Test
  void anotherJvmReadsTheFileAndWritesNone() throws IOException {
    keep(QUEUE, OWN);
    Files.setLastModifiedTime(onlyFile(), FileTime.fromMillis(0));
    keep(QUEUE, OWN);
    assertThat(Files.getLastModifiedTime(onlyFile()).toMillis()).isZero();
  }

  @Test
  void aChangeToAnotherClassIsNoticed() throws IOException {
    for (int flags : new int[] {0, ACC_VOLATILE, 0}) {
      try (URLClassLoader loader = readerAndHolder(flags, 1)) {
        var classPath = new ClassPath(loader, NONE);
        KeptClass kept = newCache().get(classPath, classPath.find("Reader"), NONE, false);
        assertThat(IntStream.range(0, kept.siteCount()).mapToObj(i -> kept.site(i, classPath)))
            .filteredOn(site -> site.field() != null)
            .extracting(site -> site.access().mode())
            .containsExactly(flags == 0 ? Mode.PLAIN : Mode.VOLATILE);
      }
    }
  }

  @Test
  void aConstantThatLooksLikeAPlaceholderIsLeftAlone() throws IOException {
    try (URLClassLoader loader = readerAndHolder(0, Placeholders.newSites().classId)) {
      assertThat(keep("Reader", loader)).isNull();
    }
  }

  @Test
  void aDamagedFileIsWrittenAgain() throws IOException {
    keep(QUEUE, OWN);
    byte[] whole = Files.readAllBytes(onlyFile());
    byte[] flipped = whole.clone();
    flipped[whole.length / 2] ^= 1;
    for (byte[] damaged : List.of(new byte[0], Arrays.copyOf(whole, whole.length - 1), flipped)) {
      Files.write(onlyFile(), damaged);
      assertThat(keep(QUEUE, OWN)).isNotNull();
      assertThat(onlyFile()).hasBinaryContent(whole);
    }
  }

  @Test
  void writersAtOneTimeLeaveOneWholeFile() throws IOException {
    assertThat(IntStream.range(0, 8).parallel().mapToObj(i -> keep(QUEUE, OWN)))
        .doesNotContainNull();
    assertThat(folder().read(onlyFile().getFileName().toString())).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"classes", "classes/rewritten-0"})
  void aFolderThatOthersCanWriteIsNotUsed(String shared) throws IOException {
    assertThat(folder()).isNotNull();
    Files.setPosixFilePermissions(
        root.resolve(shared), PosixFilePermissions.fromString("rwxrwx---"));
    assertThat(folder()).isNull();
    assertThat(keep(QUEUE, OWN)).isNotNull();
    assertThat(root.resolve("classes/rewritten-0")).isEmptyDirectory();
  }

  @Test
  void theFoldersOfOldBuildsAreRemoved() throws IOException {
    for (int build = 1; build <= 20; build++) {
      Path old = Files.createDirectories(root.resolve("classes/rewritten-" + build));
      Files.createFile(old.resolve("file"));
      Files.setLastModifiedTime(old, FileTime.fromMillis(build * 1_000L));
    }
    keep(QUEUE, OWN);
    assertThat(root.resolve("classes").toFile().list())
        .hasSize(16)
        .contains("rewritten-0", "rewritten-20")
        .doesNotContain("rewritten-1");
  }

  /** Each cache has a memory of its own, as another JVM would. */
  private ClassCache newCache() {
    return new ClassCache(folder());
  }

  private CacheFolder folder() {
    return CacheFolder.open(root, "0", () -> true);
  }

  private KeptClass keep(String name, ClassLoader loader) {
    var classPath = new ClassPath(loader, NONE);
    return newCache().get(classPath, classPath.find(name), NONE, false);
  }

  private Path onlyFile() {
    File[] files = root.resolve("classes/rewritten-0").toFile().listFiles();
    assertThat(files).hasSize(1);
    return files[0].toPath();
  }

  /** The reader adds a constant to a field that the holder inherits. */
  private URLClassLoader readerAndHolder(int fieldFlags, int constant) throws IOException {
    Path classes = Files.createDirectories(root.resolve("code"));
    ClassWriter base = begin("Base", "java/lang/Object");
    base.visitField(fieldFlags, "value", "I", null, null);
    Files.write(classes.resolve("Base.class"), base.toByteArray());
    Files.write(classes.resolve("Holder.class"), begin("Holder", "Base").toByteArray());
    ClassWriter reader = begin("Reader", "java/lang/Object");
    MethodVisitor read = reader.visitMethod(ACC_STATIC, "read", "(LHolder;)I", null, null);
    read.visitVarInsn(ALOAD, 0);
    read.visitFieldInsn(GETFIELD, "Holder", "value", "I");
    read.visitLdcInsn(constant);
    read.visitInsn(IADD);
    read.visitInsn(IRETURN);
    read.visitMaxs(2, 1);
    Files.write(classes.resolve("Reader.class"), reader.toByteArray());
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}, null);
  }

  private static ClassWriter begin(String name, String superclass) {
    var writer = new ClassWriter(0);
    writer.visit(V17, 0, name, null, superclass, null);
    return writer;
  }
}
