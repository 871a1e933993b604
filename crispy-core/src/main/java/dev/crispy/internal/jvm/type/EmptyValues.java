package dev.crispy.internal.jvm.type;

import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.kotlin.ObservingContinuation;
import dev.crispy.internal.base.value.ClassOrigins;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an unstubbed method of a double returns. Containers are new each time, so callers may fill them. */
public final class EmptyValues {
    private static final Map<Class<?>, Supplier<?>> EXACT = Map.ofEntries(
            Map.entry(Optional.class, Optional::empty),
            Map.entry(OptionalInt.class, OptionalInt::empty),
            Map.entry(OptionalLong.class, OptionalLong::empty),
            Map.entry(OptionalDouble.class, OptionalDouble::empty),
            Map.entry(Stream.class, Stream::empty),
            Map.entry(IntStream.class, IntStream::empty),
            Map.entry(LongStream.class, LongStream::empty),
            Map.entry(DoubleStream.class, DoubleStream::empty),
            Map.entry(Iterator.class, Collections::emptyIterator),
            Map.entry(ListIterator.class, Collections::emptyListIterator),
            Map.entry(Enumeration.class, Collections::emptyEnumeration),
            Map.entry(Flow.Publisher.class, EmptyValues::publisher));

    /** For a collection or map type, the first of these classes that is assignable to it is instantiated. */
    private static final List<Class<?>> CONTAINERS = List.of(
            ArrayList.class,
            LinkedHashSet.class,
            TreeSet.class,
            LinkedList.class,
            LinkedBlockingDeque.class,
            LinkedTransferQueue.class,
            LinkedHashMap.class,
            TreeMap.class,
            ConcurrentHashMap.class,
            ConcurrentSkipListMap.class);

    private static final String FLUX = "reactor.core.publisher.Flux";
    private static final String RX = "io.reactivex.rxjava3.core.";

    /** For each type of a library that may be absent: the class that makes an empty one, and the methods to call in turn. */
    private static final Map<String, List<String>> FACTORIES = Map.ofEntries(
            Map.entry("reactor.core.publisher.Mono", List.of("reactor.core.publisher.Mono", "empty")),
            Map.entry("reactor.core.publisher.Flux", List.of(FLUX, "empty")),
            Map.entry("reactor.core.publisher.ConnectableFlux", List.of(FLUX, "empty", "replay")),
            Map.entry("reactor.core.publisher.ParallelFlux", List.of(FLUX, "empty", "parallel")),
            Map.entry("reactor.core.CorePublisher", List.of(FLUX, "empty")),
            Map.entry("org.reactivestreams.Publisher", List.of(FLUX, "empty")),
            Map.entry(RX + "Flowable", List.of(RX + "Flowable", "empty")),
            Map.entry(RX + "Observable", List.of(RX + "Observable", "empty")),
            Map.entry(RX + "Maybe", List.of(RX + "Maybe", "empty")),
            Map.entry(RX + "Completable", List.of(RX + "Completable", "complete")),
            Map.entry("kotlinx.coroutines.flow.Flow", List.of("kotlinx.coroutines.flow.FlowKt", "emptyFlow")));

    private static final ClassValue<Supplier<?>> MAKERS = new ClassValue<>() {
        @Override
        protected Supplier<?> computeValue(Class<?> type) {
            return makerOf(type);
        }
    };

    private EmptyValues() {}

    public static @Nullable Object of(Class<?> type) {
        return MAKERS.get(type).get();
    }

    /** As {@link #of(Class)}, but a future is completed with the empty value of its type argument. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public static @Nullable Object of(TypeView type) {
        return isFuture(type.raw()) ? CompletableFuture.completedFuture(of(type.element())) : of(type.raw());
    }

    /** Zero for a primitive or its box, otherwise null. */
    public static @Nullable Object zeroOf(Class<?> type) {
        if (!type.isPrimitive() && type.getClassLoader() != null) {
            return null;
        }
        Class<?> primitive = MethodType.methodType(type).unwrap().returnType();
        return primitive.isPrimitive() && primitive != void.class
                ? Array.get(Array.newInstance(primitive, 1), 0)
                : null;
    }

    /** Whether it is a zero, the empty text or an empty container of the JDK. */
    public static boolean isEmpty(Object value) {
        Object zero = zeroOf(value.getClass());
        return zero != null
                ? zero.equals(value)
                : "".equals(value)
                        || (ClassOrigins.isJdk(value.getClass())
                                && ((value instanceof Collection<?> all && all.isEmpty())
                                        || (value instanceof Map<?, ?> map && map.isEmpty())));
    }

    private static Supplier<?> makerOf(Class<?> type) {
        Supplier<?> exact = EXACT.get(type);
        if (exact != null) {
            return exact;
        }
        if (Kotlin.isUnit(type)) {
            return ObservingContinuation::unit;
        }
        if (isFuture(type)) {
            return () -> of(TypeView.of(type));
        }
        if (type.isArray()) {
            return () -> Array.newInstance(type.getComponentType(), 0);
        }
        if (ClassOrigins.isJdk(type)
                && (type == Iterable.class
                        || Collection.class.isAssignableFrom(type)
                        || Map.class.isAssignableFrom(type))) {
            Class<?> container = CONTAINERS.stream()
                    .filter(type::isAssignableFrom)
                    .findFirst()
                    .orElse(type);
            return () -> newOrNull(container);
        }
        List<String> factory = FACTORIES.get(type.getName());
        Object zero = zeroOf(type);
        return factory == null ? () -> zero : () -> madeBy(factory, type.getClassLoader());
    }

    private static @Nullable Object madeBy(List<String> factory, @Nullable ClassLoader loader) {
        try {
            Class<?> maker = Class.forName(factory.get(0), true, loader);
            Object made = null;
            for (String method : factory.subList(1, factory.size())) {
                made = maker.getMethod(method).invoke(made);
            }
            return made;
        } catch (ReflectiveOperationException libraryIsAbsent) {
            return null;
        }
    }

    /** Calls the public constructor without parameters, if there is one. */
    public static @Nullable Object newOrNull(Class<?> container) {
        try {
            return container.getConstructor().newInstance();
        } catch (ReflectiveOperationException none) {
            return null;
        }
    }

    private static boolean isFuture(Class<?> type) {
        return type != Object.class && type.isAssignableFrom(CompletableFuture.class);
    }

    private static Flow.Publisher<?> publisher() {
        SubmissionPublisher<Object> closed = new SubmissionPublisher<>(Runnable::run, 1);
        closed.close();
        return closed;
    }
}
