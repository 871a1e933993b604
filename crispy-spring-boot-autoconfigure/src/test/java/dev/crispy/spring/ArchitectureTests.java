package dev.crispy.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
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
    void eachPackageImportsOnlyFromThoseBelowIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("choice")
                .definedBy("..spring.choice..")
                .layer("bean")
                .definedBy("..spring.bean..")
                .layer("sharing")
                .definedBy("..spring.sharing..")
                .layer("rules")
                .definedBy("..spring.rules..")
                .layer("hook")
                .definedBy("..spring.hook..")
                .whereLayer("choice")
                .mayNotAccessAnyLayer()
                .whereLayer("bean")
                .mayOnlyAccessLayers("choice")
                .whereLayer("rules")
                .mayOnlyAccessLayers("choice", "bean")
                .whereLayer("sharing")
                .mayOnlyAccessLayers("choice", "bean")
                .ensureAllClassesAreContainedInArchitectureIgnoring("dev.crispy.spring")
                .check(MODULE);
    }

    @Test
    void theCoreIsReachedOnlyThroughItsSpiAndItsLowestPackages() {
        onlyThrough("..internal.spi", "..internal.base..", "..internal.jvm.type")
                .check(MODULE);
        assertThat(onlyThrough("..internal.spi").evaluate(MODULE).hasViolation())
                .isTrue();
    }

    private static ArchRule onlyThrough(String... allowed) {
        return noClasses()
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("dev.crispy.internal..")
                        .and(JavaClass.Predicates.resideOutsideOfPackage("dev.crispy.internal.spring.."))
                        .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)));
    }
}
