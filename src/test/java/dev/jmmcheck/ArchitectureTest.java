package dev.jmmcheck;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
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
          entry("division", "model scenario trace runtime"),
          entry("spark", "scenario trace runtime division"),
          entry("check", "model scenario trace report runtime jpf division spark"),
          entry(ROOT, "model scenario trace check"),
          entry("junit", "root model scenario trace check division"),
          entry("litmus", "root memory graph model scenario trace runtime jpf check"),
          entry("catalogue", "root memory structures spec graph model scenario trace runtime"),
          entry("demo", "root memory model scenario trace report check"),
          entry("advise", "graph model scenario trace rewrite runtime check"),
          entry("quotient", "model scenario trace report runtime check"),
          entry(
              "cli",
              "advise quotient model scenario trace report check division demo litmus catalogue"));

  /** The packages within a part, from the lowest. Each may use only those before it. */
  private static final Map<String, String> LAYERS =
      Map.of(
          "runtime",
          "jvm resume link heap threads reduction events sync objects interpreter foreign memo run hooks replay sampling buffering engine observe",
          "rewrite",
          "audit classes site lookup flow desugar code cache .",
          "standin",
          "logging time thread shortcut platform",
          "report",
          "html source analysis wording explain text page");

  private static final String RUNTIME = "dev.jmmcheck.internal.runtime";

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
  void theLayersOfAPartUseOnlyLowerOnes() {
    for (JavaClass type : MAIN) {
      if (LAYERS.containsKey(partOf(type))) {
        assertThat(layerOf(type)).as("the layer of %s", type.getName()).isNotNegative();
        assertThat(type.getDirectDependenciesFromSelf())
            .filteredOn(use -> isOurs(use.getTargetClass()))
            .filteredOn(use -> partOf(use.getTargetClass()).equals(partOf(type)))
            .filteredOn(use -> layerOf(use.getTargetClass()) > layerOf(type))
            .isEmpty();
      }
    }
  }

  @Test
  void standInsReachTheEngineOnlyThroughItsHooks() {
    noClasses()
        .that()
        .resideInAPackage("..standin..")
        .should()
        .dependOnClassesThat(
            describe(
                "are in the engine, but no hooks",
                (JavaClass type) ->
                    partOf(type).equals("runtime") && !type.getPackageName().endsWith(".hooks")))
        .check(MAIN);
  }

  @Test
  void atMostOneOtherClassAssignsAFieldOfTheEngine() {
    assertThat(
            MAIN.stream()
                .filter(type -> type.getPackageName().startsWith(RUNTIME))
                .flatMap(type -> type.getFields().stream()))
        .isNotEmpty()
        .filteredOn(field -> outsideWriters(field).size() > 1)
        .extracting(field -> field.getFullName() + " by " + outsideWriters(field))
        .isEmpty();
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

  private static int layerOf(JavaClass type) {
    String[] names = type.getPackageName().split("\\.");
    return List.of(LAYERS.get(partOf(type)).split(" ")).indexOf(names.length > 4 ? names[4] : ".");
  }

  private static List<String> outsideWriters(JavaField field) {
    return field.getAccessesToSelf().stream()
        .filter(access -> access.getAccessType() == JavaFieldAccess.AccessType.SET)
        .map(access -> access.getOriginOwner())
        .filter(writer -> !writer.equals(field.getOwner()))
        .map(JavaClass::getSimpleName)
        .distinct()
        .toList();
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
