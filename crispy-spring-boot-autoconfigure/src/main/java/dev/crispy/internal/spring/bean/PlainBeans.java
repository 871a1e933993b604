package dev.crispy.internal.spring.bean;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Annotations;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.Wrappers;
import dev.crispy.internal.spring.choice.TestRequests;
import java.lang.annotation.Annotation;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the classes that no framework can tell from a wrapper, because they use only what is known to be safe.
 * Whether a wrapper would see all calls to one bean of such a class is for {@link OtherHolders} to say.
 */
final class PlainBeans {
    /**
     * The annotations whose readers treat a wrapper as its bean. The consumer project {@code features} fails unless it has a
     * wrapped bean for each.
     */
    private static final Set<String> SAFE_ANNOTATIONS = Set.of(
            "jakarta.annotation.PostConstruct",
            "jakarta.annotation.Resource",
            "java.lang.Deprecated",
            "java.lang.FunctionalInterface",
            "org.jspecify.annotations.Nullable",
            "org.springframework.beans.factory.annotation.Autowired",
            "org.springframework.beans.factory.annotation.Qualifier",
            "org.springframework.beans.factory.annotation.Value",
            "org.springframework.context.annotation.Lazy",
            "org.springframework.context.annotation.Primary",
            "org.springframework.context.annotation.Profile",
            "org.springframework.context.event.EventListener",
            "org.springframework.core.annotation.Order",
            "org.springframework.scheduling.annotation.Scheduled",
            "org.springframework.stereotype.Component",
            "org.springframework.stereotype.Controller",
            "org.springframework.stereotype.Service",
            "org.springframework.web.bind.annotation.DeleteMapping",
            "org.springframework.web.bind.annotation.ExceptionHandler",
            "org.springframework.web.bind.annotation.GetMapping",
            "org.springframework.web.bind.annotation.PatchMapping",
            "org.springframework.web.bind.annotation.PathVariable",
            "org.springframework.web.bind.annotation.PostMapping",
            "org.springframework.web.bind.annotation.PutMapping",
            "org.springframework.web.bind.annotation.RequestBody",
            "org.springframework.web.bind.annotation.RequestHeader",
            "org.springframework.web.bind.annotation.RequestMapping",
            "org.springframework.web.bind.annotation.RequestParam",
            "org.springframework.web.bind.annotation.ResponseBody",
            "org.springframework.web.bind.annotation.ResponseStatus",
            "org.springframework.web.bind.annotation.RestController");

    private final TestRequests tests;

    PlainBeans(TestRequests tests) {
        this.tests = tests;
    }

    /** Whether Bean Validation may look at the class. It can be wrapped, but not as one of Spring's proxies. */
    static boolean isValidated(Class<?> type) {
        return annotationsOf(type).anyMatch(Annotations::isOfValidation);
    }

    /** Why a wrapper might be told from an object of the class; null if it cannot be. Validation is not considered. */
    @Nullable
    String obstacle(Class<?> type) {
        for (Class<?> each : Types.hierarchy(type)) {
            String obstacle = obstacleIn(each);
            if (obstacle != null) {
                return (each == type ? "its class " : "its supertype ") + Types.nameOf(each) + " " + obstacle;
            }
        }
        Optional<Class<? extends Annotation>> unknown = annotationsOf(type)
                .filter(each -> !SAFE_ANNOTATIONS.contains(each.getName()) && !Annotations.isOfValidation(each))
                .findFirst();
        if (unknown.isPresent()) {
            return "it uses @" + unknown.get().getSimpleName();
        }
        if (tests.mayReflectOn(type)) {
            return "a test may use reflection on it";
        }
        return Wrappers.keepsToItself(type)
                ? null
                : "its code may hand out this, lock it, or use the fields of another instance";
    }

    private static @Nullable String obstacleIn(Class<?> type) {
        if (type == Object.class
                || (type.isInterface() && (ClassOrigins.isJdk(type) || ClassOrigins.isApplications(type)))) {
            return null;
        }
        if (!ClassOrigins.isApplications(type)) {
            return "is a library's";
        }
        // The search for code that uses reflection on a bean does not read the jars of other modules.
        if (ClassOrigins.folderOf(type) == null) {
            return "is in a jar";
        }
        return type.getTypeParameters().length > 0 ? "is generic" : null;
    }

    private static Stream<Class<? extends Annotation>> annotationsOf(Class<?> type) {
        return Types.hierarchy(type).stream()
                .filter(each -> !ClassOrigins.isJdk(each))
                .flatMap(each -> Annotations.in(each).stream());
    }
}
