package dev.tailbound;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.tailbound.bandit.rule.ThompsonSampler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath("target/classes");
    /** A package may depend only on those in the rows before its own. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("platform", "bandit"),
            Set.of("commit", "experiment", "files"),
            Set.of("state", "simulation", "replay"),
            Set.of("log", "timeline", "idempotency", "incident"),
            Set.of("decision", "history", "status", "traffic"),
            Set.of("ofrep"));

    @Test
    void packagesDependOnlyDownward() {
        List<String> upward = SOURCE.stream()
                .filter(type -> !feature(type).isEmpty())
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith("dev.tailbound"))
                .filter(use -> !feature(use.getTargetClass()).equals(feature(use.getOriginClass())))
                .filter(use -> level(use.getTargetClass()) >= level(use.getOriginClass()))
                .map(Object::toString)
                .toList();

        assertThat(upward).isEmpty();
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.tailbound.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void theCommitEngineKnowsNothingOfBandits() throws IOException {
        noClasses()
                .that()
                .resideInAPackage("dev.tailbound.commit")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..bandit..")
                .check(SOURCE);
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/tailbound/commit"))) {
            assertThat(files)
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(Files.readString(file))
                            .doesNotContainPattern("\\barms?\\b|Arm|(?i:loss|checkpoint|decision)"));
        }
    }

    /** So the simulator cannot get, or miss, anything that live experiments have. */
    @Test
    void onlyTheLearnerRunsTheRule() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..bandit..")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(ThompsonSampler.class)
                .check(SOURCE);
    }

    @Test
    void theMathematicsKnowsNoSpringNoSqlAndNoClock() {
        classes()
                .that()
                .resideInAPackage("..bandit..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.tailbound.bandit..",
                        "java.lang..",
                        "java.util..",
                        "java.time",
                        "org.apache.commons.rng..",
                        "org.apache.commons.statistics..",
                        "com.fasterxml.jackson.annotation",
                        "org.jspecify..")
                .check(SOURCE);
        noClasses()
                .that()
                .resideInAPackage("..bandit..")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(SOURCE);
    }

    /** A prepared statement fails once a migration changes the columns that it returns. */
    @Test
    void everyQueryNamesItsColumns() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file ->
                            assertThat(Files.readString(file)).doesNotContainPattern("(SELECT|RETURNING)\\s+\\*"));
        }
    }

    /** NullAway checks only what is marked. */
    @Test
    void everyPackageIsNullMarked() {
        assertThat(SOURCE.stream().map(JavaClass::getPackage).distinct())
                .isNotEmpty()
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
    }

    private static String feature(JavaClass type) {
        return type.getPackageName().replaceFirst("dev\\.tailbound\\.?([a-z]*).*", "$1");
    }

    private static int level(JavaClass type) {
        return IntStream.range(0, LEVELS.size())
                .filter(level -> LEVELS.get(level).contains(feature(type)))
                .findFirst()
                .orElseThrow(() -> new AssertionError("Give " + type.getPackageName() + " a level"));
    }
}
