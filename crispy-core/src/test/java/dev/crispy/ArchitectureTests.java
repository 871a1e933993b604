package dev.crispy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture.LayerDependencySpecification;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTests {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.crispy");

    /** From the bottom up. A layer may use those before it, and the parts of one layer do not use each other. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("dev.crispy.internal.base.."),
            List.of("dev.crispy.api"),
            List.of("dev.crispy.internal.jvm.."),
            List.of("dev.crispy.internal.argument..", "dev.crispy.internal.mockito"),
            List.of("dev.crispy.internal.call.."),
            List.of("dev.crispy.internal.source.."),
            List.of("dev.crispy.internal.query.."),
            List.of("dev.crispy.internal.spi", "dev.crispy", "dev.crispy.mockito"),
            List.of("dev.crispy.internal.junit"),
            List.of("dev.crispy.junit"));

    private static final ArchRule BYTE_BUDDY_STAYS_IN_WEAVING = noClasses()
            .that()
            .resideOutsideOfPackages(
                    "..jvm.bytecode", "..jvm.agent", "..jvm.weave", "..jvm.subclass", "..source.constant")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("net.bytebuddy..");

    @Test
    void eachPackageImportsOnlyFromThoseBelowIt() {
        inOrder(LAYERS).ensureAllClassesAreContainedInArchitecture().check(CORE);
    }

    @Test
    void theLayersInAnotherOrderAreNoticed() {
        List<List<String>> swapped = new ArrayList<>(LAYERS);
        Collections.swap(swapped, 4, 5);

        assertThat(inOrder(swapped).evaluate(CORE).hasViolation()).isTrue();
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
    void onlyPublishersLeadsToReactor() {
        noClasses()
                .that()
                .haveNameNotMatching(
                        ".*\\.(Publishers|Watched(Mono|Flux)|WatchingSubscriber|SubscriptionEntries)(\\$.*)?")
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
    void onlyTheApiAndTheSourcesOfCallsEnterTheGuard() {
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

    private static LayeredArchitecture inOrder(List<List<String>> layers) {
        LayeredArchitecture architecture = layeredArchitecture().consideringOnlyDependenciesInLayers();
        List<String> below = new ArrayList<>();
        for (List<String> layer : layers) {
            for (String part : layer) {
                LayerDependencySpecification uses =
                        architecture.layer(part).definedBy(part).whereLayer(part);
                architecture = below.isEmpty()
                        ? uses.mayNotAccessAnyLayer()
                        : uses.mayOnlyAccessLayers(below.toArray(String[]::new));
            }
            below.addAll(layer);
        }
        return architecture;
    }
}
