package dev.crispy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTests {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.crispy");

    private static final String[] BELOW_THE_API = {
        "..internal.guard", "..internal.text", "..internal.argument", "..internal.value", "..internal.kotlin"
    };

    private static final ArchRule BYTE_BUDDY_STAYS_IN_WEAVING = noClasses()
            .that()
            .resideOutsideOfPackages(
                    "..internal.bytecode",
                    "..internal.agent",
                    "..internal.advice",
                    "..internal.constant",
                    "..internal.generate")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("net.bytebuddy..");

    @Test
    void eachPackageImportsOnlyFromThoseBelowIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("junit")
                .definedBy("..junit")
                .layer("entry")
                .definedBy("dev.crispy", "dev.crispy.mockito")
                .layer("internal")
                .definedBy(JavaClass.Predicates.resideInAPackage("dev.crispy.internal..")
                        .and(DescribedPredicate.not(JavaClass.Predicates.resideInAnyPackage(BELOW_THE_API)))
                        .and(DescribedPredicate.not(JavaClass.Predicates.resideInAPackage("..junit"))))
                .layer("api")
                .definedBy("dev.crispy.api")
                .layer("value")
                .definedBy(BELOW_THE_API)
                .whereLayer("junit")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("entry")
                .mayOnlyBeAccessedByLayers("junit")
                .whereLayer("internal")
                .mayOnlyBeAccessedByLayers("junit", "entry")
                .whereLayer("api")
                .mayOnlyBeAccessedByLayers("junit", "entry", "internal")
                .check(CORE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(CORE);
    }

    @Test
    void theCoreKnowsNoSpring() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework..")
                .check(CORE);
    }

    @Test
    void oneClassNeedsReactor() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.Publishers")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("reactor..", "org.reactivestreams..")
                .check(CORE);
    }

    @Test
    void onlyTheHooksNeedJUnit() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..junit")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.junit..")
                .check(CORE);
    }

    @Test
    void onlyThePackagesThatWriteBytecodeImportByteBuddy() {
        BYTE_BUDDY_STAYS_IN_WEAVING.check(CORE);
    }

    @Test
    void onlyTheDoorsEnterTheGuard() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.crispy", "..api", "..junit", "..spi", "..source", "..async", "..guard")
                .and()
                .haveNameNotMatching(".*\\.(\\w+View|AbstractStubbing|Call|Outcome|CallTrace|StubbedCall)(\\$.*)?")
                .and()
                .haveNameNotMatching(
                        ".*\\.(InterceptedCall|KotlinCall|ResultFollower|ThreadState|LambdaRecorder|Transformer|FinalField|TwoThreads)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .haveSimpleName("ReentryGuard")
                .check(CORE);
    }

    @Test
    void aRuleCanFail() {
        assertThat(BYTE_BUDDY_STAYS_IN_WEAVING
                        .evaluate(new ClassFileImporter().importClasses(WeavingFailureTests.class))
                        .hasViolation())
                .isTrue();
    }

    @Test
    void everyPackageIsNullMarked() {
        classes().should().resideInAPackage("dev.crispy..").check(CORE);
        assertThat(CORE).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }
}
