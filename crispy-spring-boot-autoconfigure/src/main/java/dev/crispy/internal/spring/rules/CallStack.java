package dev.crispy.internal.spring.rules;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.spi.TestScope;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The code of the application and of the test that this thread is running.
 *
 * @param lines innermost first. In a request they end at the servlet, since what lies beyond has no part in it.
 * @param request the attributes of the web request that is being handled; null for none
 * @param handler the method of its controller, which counts although it has returned while the response is written
 */
record CallStack(List<Line> lines, @Nullable Object request, Optional<String> handler, List<Line> outsideTheRequest) {
    /**
     * One frame.
     *
     * @param opensTransaction whether it is running a {@code TransactionTemplate}
     */
    record Line(Class<?> owner, StackTraceElement element, boolean isOfTest, boolean opensTransaction) {
        /** The qualified name of its method. A lambda counts as the method that it is written in. */
        String method() {
            return owner.getName() + "."
                    + element.getMethodName()
                            .replaceFirst("^lambda\\$(.+?)\\$.*", "$1")
                            .replaceFirst("\\$lambda.*", "");
        }

        boolean runs(ReceivedMessage call) {
            return element.getMethodName().equals(call.method().getName())
                    && call.method().getDeclaringClass().isAssignableFrom(owner);
        }

        @Override
        public String toString() {
            return "\n    at " + element;
        }
    }

    private static final String SERVLET = "org.springframework.web.servlet.FrameworkServlet";
    private static final String TEMPLATE = "org.springframework.transaction.support.TransactionTemplate";
    private static final String HANDLER = "org.springframework.web.servlet.HandlerMapping.bestMatchingHandler";

    static CallStack ofThisThread(TestScope test) {
        List<Line> lines = new ArrayList<>();
        int inRequest = Callers.WALKER.walk(frames -> read(frames.iterator(), test, lines));
        if (inRequest < 0) {
            return new CallStack(lines, null, Optional.empty(), List.of());
        }
        Class<?> holder =
                ClassUtils.resolveClassName("org.springframework.web.context.request.RequestContextHolder", null);
        Object request = ReflectionUtils.invokeMethod(ClassUtils.getMethod(holder, "getRequestAttributes"), null);
        return new CallStack(
                lines.subList(0, inRequest), request, handlerOf(request), lines.subList(inRequest, lines.size()));
    }

    /** The methods of the application, which an entry of {@code crispy.rules.except} may match. */
    Stream<String> methods() {
        Stream<Line> all = Stream.concat(lines.stream(), outsideTheRequest.stream());
        return Stream.concat(all.filter(line -> !line.isOfTest).map(Line::method), handler().stream());
    }

    private static Optional<String> handlerOf(@Nullable Object request) {
        if (request == null) {
            return Optional.empty();
        }
        Method attribute = ClassUtils.getMethod(request.getClass(), "getAttribute", String.class, int.class);
        return Optional.ofNullable(ReflectionUtils.invokeMethod(attribute, request, HANDLER, 0))
                .map(handler -> handler.toString().replace('#', '.').replaceFirst("[($]\\$?Lambda.*|\\(.*", ""));
    }

    /** Adds the lines, and returns how many of them are inside a request; -1 if there is no request. */
    private static int read(Iterator<StackFrame> frames, TestScope test, List<Line> lines) {
        int inRequest = -1;
        boolean isInTemplate = false;
        while (frames.hasNext()) {
            StackFrame frame = frames.next();
            Class<?> owner = frame.getDeclaringClass();
            if (ClassOrigins.isApplications(owner) && !ClassOrigins.isProxy(owner) && Callers.isUsers(frame)) {
                lines.add(new Line(owner, Callers.line(frame), isOf(test, owner), isInTemplate));
                isInTemplate = false;
            } else if (owner.getName().equals(TEMPLATE)) {
                isInTemplate = true;
            } else if (inRequest < 0 && owner.getName().equals(SERVLET)) {
                inRequest = lines.size();
            }
        }
        return inRequest;
    }

    /** True for the test's class, its supertypes, the classes around it and their anonymous classes. */
    private static boolean isOf(TestScope test, Class<?> code) {
        Class<?> owner = code;
        while (owner.isAnonymousClass() || owner.isLocalClass()) {
            owner = owner.getEnclosingClass();
        }
        return test.andAbove()
                .flatMap(node -> Stream.<Class<?>>iterate(node.testClass(), Objects::nonNull, Class::getEnclosingClass))
                .anyMatch(owner::isAssignableFrom);
    }
}
