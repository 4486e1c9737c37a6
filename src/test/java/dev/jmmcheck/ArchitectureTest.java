package dev.jmmcheck;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "root";

  /** Each part, and the other parts that it may use. */
  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          entry("memory", ""),
          entry("structures", "memory"),
          entry("graph", ""),
          entry("benchmark", ""),
          entry("model", "graph"),
          entry("scenario", "graph model"),
          entry("search", "graph model scenario"),
          entry("trace", "graph model scenario"),
          entry("report", "graph model scenario trace"),
          entry("probe", ""),
          entry("spec", "memory probe"),
          entry("history", "graph model scenario trace probe"),
          entry("standin", "memory runtime"),
          entry("rewrite", "graph scenario trace"),
          entry("runtime", "graph model scenario search rewrite trace probe history"),
          entry("jpf", "graph model scenario trace report rewrite runtime probe history"),
          entry("check", "model scenario trace report runtime jpf"),
          entry(ROOT, "model scenario trace check"),
          entry("junit", "root model scenario trace check"),
          entry("litmus", "root memory graph model scenario trace runtime jpf check"),
          entry("catalogue", "root memory structures spec graph model scenario trace runtime"),
          entry("demo", "root memory model scenario trace report check"),
          entry("advise", "graph model scenario trace rewrite runtime check"),
          entry("quotient", "model scenario trace report runtime check"),
          entry("cli", "advise quotient model scenario trace report check demo litmus catalogue"));

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.jmmcheck");

  @Test
  void everyPackageBelongsToAKnownPart() {
    assertThat(MAIN.stream().map(ArchitectureTest::partOf).distinct())
        .isNotEmpty()
        .isSubsetOf(MAY_USE.keySet());
  }

  @Test
  void partsUseOnlyWhatTheyMay() {
    MAY_USE.forEach(
        (part, others) -> {
          List<String> allowed = List.of((part + " " + others).split(" "));
          noClasses()
              .that(describe("are in " + part, type -> partOf(type).equals(part)))
              .should()
              .dependOnClassesThat(
                  describe(
                      "are outside " + allowed,
                      (JavaClass type) -> isOurs(type) && !allowed.contains(partOf(type))))
              .allowEmptyShould(true)
              .check(MAIN);
        });
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void whatShipsInUsersCodeAndTheGraphNeedOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage("..jmmcheck.memory..", "..structures..", "..graph..", "..model..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("dev.jmmcheck..", "java..", "org.jspecify..")
        .check(MAIN);
  }

  @Test
  void onlyTheExtensionNeedsJunit() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.jmmcheck.junit")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.junit..", "org.opentest4j..")
        .check(MAIN);
  }

  @Test
  void publicSignaturesNameNothingInternal() {
    assertThat(
            MAIN.stream()
                .filter(type -> !isInternal(type))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)))
        .isNotEmpty()
        .filteredOn(m -> m.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal))
        .extracting(JavaMember::getFullName)
        .isEmpty();
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(MAIN.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }

  private static boolean isOurs(JavaClass type) {
    return type.getPackageName().startsWith("dev.jmmcheck");
  }

  private static boolean isInternal(JavaClass type) {
    return type.getPackageName().startsWith("dev.jmmcheck.internal");
  }

  private static String partOf(JavaClass type) {
    String below = type.getPackageName().replaceFirst("^dev\\.jmmcheck(\\.internal)?\\.?", "");
    return below.isEmpty() ? ROOT : below.split("\\.")[0];
  }
}
