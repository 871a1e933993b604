package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.ObjectLoan;
import dev.crispy.internal.spring.bean.reach.Reach;
import dev.crispy.internal.spring.sharing.inspect.BeanCreationAnalysis;
import dev.crispy.internal.spring.sharing.inspect.DependentBeans;
import dev.crispy.internal.spring.sharing.inspect.MockCompatibility;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.bean.override.BeanOverrideTestExecutionListener;
import org.springframework.test.context.bean.override.mockito.MockitoResetTestExecutionListener;
import org.springframework.util.ReflectionUtils;

/** A condition for a class to borrow a context. They are checked in order, and each may assume those before it. */
enum LoanCondition {
    NOT_EXCEPTED(
            "it is named in " + SharingSettings.EXCEPT,
            plan -> plan.nest().stream().noneMatch(plan.run().settings::exceptsClass)),
    PLAIN_CLASS(
            "it has @DirtiesContext or a context hierarchy, or lacks Spring's listeners", LoanCondition::isPlainClass),
    ONE_KEY("a nested class has another context than the class around it", LoanCondition::hasOneKey),
    KNOWN_OVERRIDE(
            "the override of %s is no plain @MockitoBean, @MockitoSpyBean or @CrispyDouble", LoanCondition::isKnown),
    REAL_SINGLETON("%s is not one real singleton that the context made at its start", LoanCondition::isRealSingleton),
    MAY_BE_REAL(
            "%s is named in " + SharingSettings.EXCEPT,
            (plan, target) -> !plan.run().settings.exceptsBean(target.bean().names())),
    REACHABLE("not all calls to %s can be reached", LoanCondition::isReachable),
    QUIETLY_MADE(
            "making %s may have done something: it has an init method, calls a bean, gives itself away or is no new object",
            (plan, target) -> target.isSpy()
                    ? BeanCreationAnalysis.keptItToItself(target.bean())
                    : BeanCreationAnalysis.didNothing(target.bean())),
    QUIET_START("%s was called while the context started, or may have been", LoanCondition::wasLeftAlone),
    MOCKS_RENEWABLE(
            "a mock that it has in common with the running context was stubbed or used at the start",
            plan -> plan.lender().kept.stream().allMatch(LenderOverride::canBeRenewed)),
    NO_OTHER_ROLE(
            "%s has a supertype, an annotation, an open field, a lock or an equals that its override would lack",
            LoanCondition::hasNoOtherRole),
    HOLDERS_UNCHANGED(
            "a bean that holds one of its overrides has changed since the start",
            plan -> plan.lender().holders.areUnchanged(plan.holders())),
    NO_FRESH_START(
            "its system properties, dynamic properties or containers are not those of the running context",
            plan -> plan.lender().environment.differenceFor(plan.nest()).isEmpty());

    @SuppressWarnings("ImmutableEnumChecker")
    private final Function<LoanPlan, Optional<String>> obstacle;

    LoanCondition(String sentence, Predicate<LoanPlan> holds) {
        this.obstacle = plan -> Optional.of(sentence).filter(unused -> !holds.test(plan));
    }

    LoanCondition(String sentence, BiPredicate<LoanPlan, OverrideTarget> holds) {
        this.obstacle = plan -> plan.targets().stream()
                .filter(target -> !holds.test(plan, target))
                .map(target -> sentence.formatted(Types.nameOf(target.type())))
                .findFirst();
    }

    /** Describes the first condition that is not met, for the report. A check that throws counts as not met. */
    static Optional<String> firstUnmetBy(LoanPlan plan) {
        try {
            return Arrays.stream(values())
                    .map(each -> each.obstacle.apply(plan))
                    .filter(Optional::isPresent)
                    .map(Optional::get)
                    .findFirst();
        } catch (RuntimeException | LinkageError e) {
            return Optional.of("Crispy could not check it (" + ValueText.of(e) + ")");
        }
    }

    private static boolean isPlainClass(LoanPlan plan) {
        return plan.key().whole().getParent() == null
                && Stream.of(BeanOverrideTestExecutionListener.class, MockitoResetTestExecutionListener.class)
                        .allMatch(kind -> plan.listeners().stream().anyMatch(kind::isInstance))
                && plan.nest().stream()
                        .noneMatch(type -> TestContextAnnotationUtils.hasAnnotation(type, DirtiesContext.class)
                                || Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                                        .anyMatch(method -> method.getAnnotations().length > 0
                                                && AnnotatedElementUtils.isAnnotated(method, DirtiesContext.class)));
    }

    private static boolean hasOneKey(LoanPlan plan) {
        return plan.nest().stream()
                .allMatch(type -> type == plan.key().testClass()
                        || plan.run().spring().keyOf(type).equals(plan.key()));
    }

    private static boolean isKnown(LoanPlan plan, OverrideTarget target) {
        return target.annotation().isPresent()
                && Stream.of("extraInterfaces", "serializable")
                        .allMatch(name -> target.annotation().getValue(name).isEmpty()
                                || target.annotation().hasDefaultValue(name));
    }

    /** Two overrides may mean one bean only if they mock interfaces with no method in common. */
    private static boolean isRealSingleton(LoanPlan plan, OverrideTarget target) {
        List<OverrideTarget> rivals = plan.rivalsOf(target);
        return target.choice().filter(RealBean::isRealSingleton).isPresent()
                && (rivals.size() == 1
                        || rivals.stream()
                                .allMatch(other -> other.type().isInterface()
                                        && !other.isSpy()
                                        && !other.isDouble()
                                        && other.handler().getBeanName() == null
                                        && (other.equals(target)
                                                || Arrays.stream(other.type().getMethods())
                                                        .noneMatch(method ->
                                                                MockCompatibility.isMethodOf(target.type(), method)))));
    }

    /** Spring cannot spy on a lambda, and must be left to say so. */
    private static boolean isReachable(LoanPlan plan, OverrideTarget target) {
        Object identity = target.bean().identity();
        return !Reach.needsWrapper(identity)
                && !(target.isSpy() && identity != target.bean().implementation())
                && target.bean().layers().stream().allMatch(each -> ObjectLoan.reaches(each.getClass(), target.type()));
    }

    /**
     * True if the start's calls are no obstacle. A spy is given the recorded calls, and a mock must have had none. If
     * the calls were not recorded, no bean that can reach this one may have code that runs at the start.
     */
    private static boolean wasLeftAlone(LoanPlan plan, OverrideTarget target) {
        DependentBeans holders = plan.lender().holders;
        // QUIETLY_MADE has already checked the creation of a mocked bean.
        Predicate<RealBean> isKnownQuiet = bean -> !target.isSpy() && bean.equals(target.bean());
        return plan.lender()
                .start
                .of(target.bean().identity())
                .map(watch -> target.isSpy()
                        ? watch.isComplete()
                        : watch.methodsCalled().stream().allMatch(MockCompatibility::isOfAProxy))
                .orElseGet(() -> holders.withAllThatReach(target.bean().name())
                        .allMatch(bean -> (bean.equals(target.bean()) || holders.isApplications(bean))
                                && (isKnownQuiet.test(bean) || BeanCreationAnalysis.didNothing(bean))
                                && MockCompatibility.isPassive(bean)));
    }

    private static boolean hasNoOtherRole(LoanPlan plan, OverrideTarget target) {
        return MockCompatibility.hasPlainIdentity(target.bean())
                && (target.isSpy()
                        ? !MockCompatibility.isDestroyedBySpring(target.bean())
                        : MockCompatibility.areAllAmong(
                                plan.rivalsOf(target).stream()
                                        .<Class<?>>map(OverrideTarget::type)
                                        .toList(),
                                target.bean(),
                                plan.lender()
                                        .holders
                                        .withAllThatReach(target.bean().name())
                                        .toList(),
                                plan.nest()));
    }
}
