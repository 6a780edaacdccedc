package dev.tailbound;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath("target/classes");
    /** A package may depend only on those of a lower level. */
    private static final Map<String, Integer> LEVELS = Map.of(
            "platform",
            0,
            "bandit",
            0,
            "experiment",
            1,
            "decision",
            2,
            "status",
            3,
            "history",
            3,
            "simulation",
            3,
            "ofrep",
            3,
            "replay",
            3);

    @Test
    void packagesDependOnlyDownward() {
        List<String> upward = SOURCE.stream()
                .filter(type -> !feature(type).isEmpty())
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith("dev.tailbound"))
                .filter(use -> !feature(use.getTargetClass()).equals(feature(use.getOriginClass())))
                .filter(use -> LEVELS.get(feature(use.getTargetClass())) >= LEVELS.get(feature(use.getOriginClass())))
                .map(Object::toString)
                .toList();

        assertThat(upward).isEmpty();
        slices().matching("dev.tailbound.platform.(*)..")
                .should()
                .beFreeOfCycles()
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
                        "java.nio",
                        "org.apache.commons.rng..",
                        "org.apache.commons.statistics..",
                        "org.jspecify..")
                .check(SOURCE);
        noClasses()
                .that()
                .resideInAPackage("..bandit..")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(SOURCE);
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
}
