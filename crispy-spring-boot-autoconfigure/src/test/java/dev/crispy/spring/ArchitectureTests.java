package dev.crispy.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import org.junit.jupiter.api.Test;

class ArchitectureTests {
    private static final JavaClasses MODULE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.crispy.spring", "dev.crispy.internal.spring");

    @Test
    void packagesFormNoCycle() {
        // An annotation names the hooks that serve it.
        slices().matching("dev.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        JavaClass.Predicates.resideInAPackage("dev.crispy.spring"),
                        JavaClass.Predicates.resideInAPackage("..hook"))
                .check(MODULE);
    }

    @Test
    void byteBuddyStaysInTheCore() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("net.bytebuddy..")
                .check(MODULE);
    }

    @Test
    void theCoreIsReachedThroughOneSmallPackage() {
        onlyThrough("dev.crispy.internal.spi").check(MODULE);

        assertThat(onlyThrough("dev.crispy.internal.other").evaluate(MODULE).hasViolation())
                .isTrue();
        assertThat(new ClassFileImporter().importPackages("dev.crispy.internal.spi"))
                .filteredOn(
                        type -> type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .hasSizeBetween(1, 12);
    }

    private static ArchRule onlyThrough(String door) {
        return noClasses()
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("dev.crispy.internal..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(door, "dev.crispy.internal.spring..")));
    }
}
