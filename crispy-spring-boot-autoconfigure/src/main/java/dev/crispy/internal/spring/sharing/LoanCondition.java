package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.ObjectLoan;
import dev.crispy.internal.spring.bean.reach.Reach;
import dev.crispy.internal.spring.sharing.inspect.BeanCreationAnalysis;
import dev.crispy.internal.spring.sharing.inspect.DependentBeans;
import dev.crispy.internal.spring.sharing.inspect.MockCompatibility;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.bean.override.BeanOverrideTestExecutionListener;
import org.springframework.test.context.bean.override.mockito.MockitoResetTestExecutionListener;
import org.springframework.util.ReflectionUtils;

/** A condition for a class to borrow a context. They are checked in order, and each may assume that those before it have found no firm obstacle. */
enum LoanCondition {
    NOT_EXCEPTED(firm(LoanCondition::exceptionOfClass)),
    PLAIN_CLASS(firm(LoanCondition::specialtyOfClass)),
    ONE_KEY(firm(LoanCondition::nestedClassApart)),
    KNOWN_OVERRIDE(firmForEach(LoanCondition::specialtyOfOverride)),
    REAL_SINGLETON(firmForEach(LoanCondition::obstacleToChoosing)),
    MAY_BE_REAL(firmForEach((plan, target) -> Optional.of(target.bean())
            .filter(plan.run().settings::excepts)
            .map(bean -> bean.name() + " is named in " + SharingSettings.EXCEPT))),
    REACHABLE(firmForEach(LoanCondition::obstacleToIntercepting)),
    NO_FRESH_START(firm(plan -> plan.lender().environment.differenceFor(plan.nest()))),
    STILL_THE_STATIC_CONTEXT(LoanCondition::overwrittenStaticFields),
    ALIVE_AFTER_PAUSE(plan -> plan.lender()
            .pauses
            .deadBeans()
            .flatMap(name -> plan.about(
                    Optional.of("has not been running since Spring paused the context"),
                    plan.lender().bean(name)))),
    QUIETLY_MADE(forEach(LoanCondition::effectsOfCreation)),
    QUIET_START(plan -> Stream.concat(forEach(LoanCondition::callsAtStart).apply(plan), stubsAtStart(plan))),
    NO_OTHER_ROLE(forEach(LoanCondition::otherRoles)),
    HOLDERS_UNCHANGED(plan -> plan.changedHolders(change -> "in a bean that can reach an override, " + change));

    @SuppressWarnings("ImmutableEnumChecker")
    private final Function<LoanPlan, Stream<Obstacle>> obstacles;

    LoanCondition(Function<LoanPlan, Stream<Obstacle>> obstacles) {
        this.obstacles = obstacles;
    }

    /** The first firm obstacle, or else all that trust can overrule. A check that throws is a firm one. */
    static List<Obstacle> obstaclesTo(LoanPlan plan, Set<LoanCondition> conditions) {
        List<Obstacle> found = new ArrayList<>();
        try {
            for (LoanCondition condition : conditions) {
                condition.obstacles.apply(plan).forEach(found::add);
                Optional<Obstacle> firm =
                        found.stream().filter(Obstacle::isFirm).findFirst();
                if (firm.isPresent()) {
                    return List.of(firm.get());
                }
            }
            return found;
        } catch (RuntimeException | LinkageError e) {
            return List.of(Obstacle.firm("Crispy could not check it (" + ValueText.of(e) + ")"));
        }
    }

    private static Function<LoanPlan, Stream<Obstacle>> firm(Function<LoanPlan, Optional<String>> cause) {
        return plan -> cause.apply(plan).map(Obstacle::firm).stream();
    }

    private static Function<LoanPlan, Stream<Obstacle>> firmForEach(
            BiFunction<LoanPlan, OverrideTarget, Optional<String>> cause) {
        return forEach((plan, target) -> cause.apply(plan, target).map(Obstacle::firm).stream());
    }

    private static Function<LoanPlan, Stream<Obstacle>> forEach(
            BiFunction<LoanPlan, OverrideTarget, Stream<Obstacle>> obstacles) {
        return plan -> plan.targets().stream().flatMap(target -> obstacles.apply(plan, target));
    }

    private static Optional<String> exceptionOfClass(LoanPlan plan) {
        return Optional.of("it is named in " + SharingSettings.EXCEPT)
                .filter(unused -> plan.nest().stream().anyMatch(plan.run().settings::exceptsClass));
    }

    private static Optional<String> specialtyOfClass(LoanPlan plan) {
        if (plan.key().whole().getParent() != null) {
            return Optional.of("it has a context hierarchy");
        }
        return Stream.concat(
                        plan.key().overrides().stream()
                                .filter(each -> !each.getContextName().isEmpty())
                                .map(each -> "its override of "
                                        + Types.nameOf(each.getBeanType().toClass()) + " has a contextName"),
                        Stream.of(BeanOverrideTestExecutionListener.class, MockitoResetTestExecutionListener.class)
                                .filter(kind -> plan.listeners().stream().noneMatch(kind::isInstance))
                                .map(kind -> "it lacks Spring's " + kind.getSimpleName()))
                .findFirst()
                .or(() -> Optional.of("it has @DirtiesContext")
                        .filter(unused -> plan.nest().stream().anyMatch(LoanCondition::dirties)));
    }

    private static boolean dirties(Class<?> type) {
        return TestContextAnnotationUtils.hasAnnotation(type, DirtiesContext.class)
                || Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                        .anyMatch(method -> method.getAnnotations().length > 0
                                && AnnotatedElementUtils.isAnnotated(method, DirtiesContext.class));
    }

    private static Optional<String> nestedClassApart(LoanPlan plan) {
        return Optional.of("a nested class has another context than the class around it")
                .filter(unused -> !plan.nest().stream()
                        .allMatch(type -> type == plan.key().testClass()
                                || plan.run().spring().keyOf(type).equals(plan.key())));
    }

    private static Optional<String> specialtyOfOverride(LoanPlan plan, OverrideTarget target) {
        String override = "its override of " + Types.nameOf(target.type());
        return !target.annotation().isPresent()
                ? Optional.of(
                        override + " is no @MockitoBean, @MockitoSpyBean or @CrispyDouble on a field or the class")
                : Stream.of("extraInterfaces", "serializable")
                        .filter(name -> target.annotation().getValue(name).isPresent()
                                && !target.annotation().hasDefaultValue(name))
                        .map(name -> override + " sets " + name)
                        .findFirst();
    }

    /** Two overrides may mean one bean only if they mock interfaces with no method in common. */
    private static Optional<String> obstacleToChoosing(LoanPlan plan, OverrideTarget target) {
        if (target.choice().isEmpty()) {
            String type = Types.nameOf(target.type());
            return Optional.of(
                    OverrideTarget.candidatesFor(
                                            target.handler(),
                                            plan.lender().spies.factory())
                                    .isEmpty()
                            ? "it overrides " + type + ", but the context has no such bean"
                            : "its override of " + type + " matches no single bean that is declared as that type");
        }
        List<OverrideTarget> rivals = plan.rivalsOf(target);
        boolean areCompatible = rivals.size() == 1
                || rivals.stream()
                        .allMatch(other -> other.type().isInterface()
                                && !other.isSpy()
                                && !other.isDouble()
                                && other.handler().getBeanName() == null
                                && (other.equals(target)
                                        || Arrays.stream(other.type().getMethods())
                                                .noneMatch(method ->
                                                        MockCompatibility.isMethodOf(target.type(), method))));
        return target.bean()
                .obstacleToBorrowing()
                .or(() -> Optional.of("has two overrides").filter(unused -> !areCompatible))
                .map(obstacle -> target.bean().name() + " " + obstacle);
    }

    /** Spring cannot spy on a lambda, and must be left to say so. */
    private static Optional<String> obstacleToIntercepting(LoanPlan plan, OverrideTarget target) {
        RealBean bean = target.bean();
        if (Reach.needsWrapper(bean.identity()) || (target.isSpy() && bean.identity() != bean.implementation())) {
            return Optional.of(bean.name() + " is a lambda or an object that the whole JVM shares");
        }
        return Optional.of(bean.name() + " has JDK code whose calls Crispy cannot intercept")
                .filter(unused ->
                        !bean.layers().stream().allMatch(each -> ObjectLoan.reaches(each.getClass(), target.type())));
    }

    private static Stream<Obstacle> overwrittenStaticFields(LoanPlan plan) {
        return plan.lender()
                .staticFields
                .overwritten()
                .flatMap(each -> plan.about(
                        Optional.of("no longer has the running context in its static field "
                                + each.getKey().getName()),
                        plan.lender().bean(each.getValue())));
    }

    private static Stream<Obstacle> effectsOfCreation(LoanPlan plan, OverrideTarget target) {
        RealBean bean = target.bean();
        return plan.about(
                target.isSpy() ? BeanCreationAnalysis.escapeOf(bean) : BeanCreationAnalysis.sideEffectOf(bean), bean);
    }

    /**
     * A spy is given the recorded calls, and a mock must have had none. If the calls were not recorded, no bean that can
     * reach this one may have code that runs at the start.
     */
    private static Stream<Obstacle> callsAtStart(LoanPlan plan, OverrideTarget target) {
        RealBean bean = target.bean();
        ObjectLoan.Watch watch = plan.lender().start.of(bean.identity()).orElse(null);
        if (watch != null) {
            return plan.about(
                    target.isSpy()
                            ? Optional.of("got too many calls at the start to keep them")
                                    .filter(unused -> !watch.isComplete())
                            : watch.methodsCalled().stream()
                                    .filter(method -> !MockCompatibility.isOfAProxy(method))
                                    .map(method -> "got a call to " + method.getName() + "() while the context started")
                                    .findFirst(),
                    bean);
        }
        DependentBeans holders = plan.lender().holders;
        // QUIETLY_MADE has already checked the creation of a mocked bean.
        Predicate<RealBean> isKnownQuiet = each -> !target.isSpy() && each.equals(bean);
        return holders.withAllThatReach(bean.name())
                .filter(each -> !((each.equals(bean) || holders.isApplications(each))
                        && (isKnownQuiet.test(each)
                                || BeanCreationAnalysis.sideEffectOf(each).isEmpty())
                        && MockCompatibility.isPassive(each)))
                .flatMap(each -> plan.about(
                        Optional.of("was not watched while the context started, and " + each.name()
                                + " may have called it then"),
                        bean,
                        each));
    }

    private static Stream<Obstacle> stubsAtStart(LoanPlan plan) {
        return plan.lender().kept.stream()
                .filter(kept -> !kept.canBeRenewed())
                .flatMap(kept -> plan.about(
                        Optional.of(
                                "is a mock in the running context too, and was stubbed or ran real code at its start"),
                        plan.lender().bean(kept.beanName())));
    }

    private static Stream<Obstacle> otherRoles(LoanPlan plan, OverrideTarget target) {
        RealBean bean = target.bean();
        Optional<String> equality = MockCompatibility.ownEqualityOf(bean);
        if (target.isSpy()) {
            return plan.about(equality.or(() -> MockCompatibility.destroyMethodOf(bean)), bean);
        }
        List<Class<?>> mocked = plan.rivalsOf(target).stream()
                .<Class<?>>map(OverrideTarget::type)
                .toList();
        Optional<String> own = equality.or(() -> MockCompatibility.roleBeyond(mocked, bean))
                .or(() -> plan.nest().stream()
                        .flatMap(test -> MockCompatibility.useBy(test, mocked, bean).stream())
                        .findFirst());
        return Stream.concat(
                plan.about(own, bean),
                plan.lender()
                        .holders
                        .withAllThatReach(bean.name())
                        .flatMap(holder -> plan.about(MockCompatibility.useBy(holder, mocked, bean), bean, holder)));
    }
}
