package dev.crispy.mockito;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mockito.Mockito.CALLS_REAL_METHODS;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.framework;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockConstruction;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.reset;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.when;
import static org.mockito.Mockito.withSettings;

import dev.crispy.fixtures.Ids;
import dev.crispy.testing.Outcomes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.implementation.ExceptionMethod;
import net.bytebuddy.matcher.ElementMatchers;
import org.junit.jupiter.api.Test;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.MockedConstruction;
import org.mockito.MockedStatic;
import org.mockito.MockitoAnnotations;
import org.mockito.exceptions.base.MockitoException;
import org.mockito.exceptions.misusing.DisabledMockException;
import org.mockito.invocation.InvocationOnMock;
import org.mockito.mock.SerializableMode;

/** Knows nothing of Crispy. The build runs it on Mockito's own maker, and {@link MockMakerTests} on Crispy's. */
@SuppressWarnings({"DirectInvocationOnMock", "MockNotUsedInProduction", "DoNotMock", "unchecked"})
class MockitoHabitsTests {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Audited {}

    @Audited
    interface Store<T> {
        @Audited
        T save(@Audited T value);

        default String twice(T value) {
            return "" + save(value) + save(value);
        }
    }

    interface Anything {
        Object all();
    }

    interface Listed {
        List<String> all();

        Object clone();
    }

    interface Both extends Anything, Listed {}

    static class Hidden {
        public String inherited() {
            return "real";
        }
    }

    @Audited
    public static class Names extends Hidden implements Store<String> {
        @Audited
        @Override
        public String save(@Audited String value) {
            return "real " + value;
        }

        int count(String... names) {
            return names.length;
        }

        void fail() throws IOException {
            throw new IOException("real");
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Names;
        }

        @Override
        public int hashCode() {
            return 1;
        }
    }

    static class Locked {
        final String key() {
            return "real";
        }
    }

    public static class Greeting implements Serializable {
        String word;

        public Greeting(String word) {
            this.word = word;
        }

        public String say() {
            return word;
        }

        public Greeting next() {
            return null;
        }
    }

    record Point(int x) {}

    enum Mode {
        ON;

        String label() {
            return "real";
        }
    }

    static class Clerk {
        private Store<String> store;

        String file(String paper) {
            return store.save(paper);
        }
    }

    @Test
    void aBridgeLeadsToTheOneMethod() {
        Names names = mock(Names.class);
        Store<String> store = names;
        when(names.save("a")).thenReturn("stubbed");
        when(names.inherited()).thenReturn("mocked");

        assertThat(store.save("a") + ((Hidden) names).inherited()).isEqualTo("stubbedmocked");
        verify(names).save("a");
        Both both = mock(Both.class);
        when(both.all()).thenReturn(List.of("a"));
        assertThat(((Anything) both).all()).isEqualTo(List.of("a"));
    }

    @Test
    void packagePrivateMethodsVarargsAndClone() {
        Names names = mock(Names.class);
        Listed listed = mock(Listed.class);
        when(names.count("a", "b")).thenReturn(7);
        when(listed.clone()).thenReturn("copy");

        assertThat(List.of(names.count("a", "b"), names.count(), listed.clone()))
                .isEqualTo(List.of(7, 0, "copy"));
    }

    @Test
    void identityAndName() {
        Names names = mock(Names.class, "first");

        assertThat(names).isNotEqualTo(mock(Names.class)).hasToString("first");
        assertThat(names.hashCode()).isEqualTo(System.identityHashCode(names));
    }

    @Test
    void finalMembersRecordsEnumsAndJdkTypes() {
        Locked locked = mock(Locked.class);
        Point point = mock(Point.class);
        Mode mode = mock(Mode.class);
        ArrayList<String> list = mock(ArrayList.class);
        when(point.x()).thenReturn(3);
        when(list.size()).thenReturn(4);

        assertThat(Arrays.asList(locked.key(), point.x(), mode.label(), list.size()))
                .containsExactly(null, 3, null, 4);
        assertThatThrownBy(() -> mock(String.class)).hasMessageContaining("Cannot mock/spy class java.lang.String");
    }

    @Test
    void realAndDefaultMethods() {
        Store<String> store = mock(Store.class, CALLS_REAL_METHODS);
        AbstractList<String> list = mock(AbstractList.class, CALLS_REAL_METHODS);
        doReturn("x").when(store).save("a");

        assertThat(store.twice("a")).isEqualTo("xx");
        assertThat(list.isEmpty()).isTrue();
        assertThat(mock(Names.class, CALLS_REAL_METHODS).twice("a")).isEqualTo("real areal a");
        assertThatThrownBy(() ->
                        mock(Store.class, InvocationOnMock::callRealMethod).save("a"))
                .hasMessageContaining("Cannot call abstract real method");
    }

    @Test
    void spiesAndConstructors() {
        Greeting spy = spy(new Greeting("hi"));
        Greeting made = mock(Greeting.class, withSettings().useConstructor("ho").defaultAnswer(CALLS_REAL_METHODS));

        assertThat(spy.say() + made.say()).isEqualTo("hiho");
        verify(spy).say();
        reset(spy);
        verifyNoInteractions(spy);
    }

    @Test
    void extraInterfaces() {
        Names names = mock(Names.class, withSettings().extraInterfaces(Listed.class));
        when(((Listed) names).all()).thenReturn(List.of("a"));

        assertThat(((Listed) names).all()).containsExactly("a");
    }

    @Test
    void annotationsAreKeptUnlessStripped() throws Exception {
        for (Class<?> type :
                List.of(mock(Names.class).getClass(), mock(Store.class).getClass())) {
            Method save = type.getMethod("save", Names.class.isAssignableFrom(type) ? String.class : Object.class);

            assertThat(List.of(type, save, save.getParameters()[0]))
                    .allMatch(each -> each.isAnnotationPresent(Audited.class));
        }
        assertThat(mock(Store.class, withSettings().withoutAnnotations())
                        .getClass()
                        .getAnnotations())
                .isEmpty();
    }

    @Test
    void serializationKeepsStubsAndCalls() throws Exception {
        for (SerializableMode mode : List.of(SerializableMode.BASIC, SerializableMode.ACROSS_CLASSLOADERS)) {
            Greeting greeting = mock(Greeting.class, withSettings().serializable(mode));
            when(greeting.next()).thenReturn(greeting);
            greeting.say();

            Greeting copy = copyOf(greeting);

            assertThat(copy.next()).isSameAs(copy);
            verify(copy).say();
        }
    }

    @Test
    void aMockOfASerializableClassIsWrittenAsAPlainObject() throws Exception {
        Greeting greeting = mock(Greeting.class);
        greeting.word = "set";

        assertThat(copyOf(greeting))
                .isExactlyInstanceOf(Greeting.class)
                .extracting(Greeting::say)
                .isEqualTo("set");
    }

    @Test
    void stubOnlyAndClearedMocksRefuse() {
        Names stub = mock(Names.class, withSettings().stubOnly());
        Names cleared = mock(Names.class);
        framework().clearInlineMock(cleared);

        assertThatThrownBy(() -> verify(stub)).hasMessageContaining("stubOnly()");
        assertThatThrownBy(cleared::inherited).isInstanceOf(DisabledMockException.class);
    }

    @Test
    void staticsAndConstructions() {
        try (MockedStatic<Ids> ids = mockStatic(Ids.class);
                MockedConstruction<Greeting> greetings = mockConstruction(Greeting.class)) {
            ids.when(Ids::next).thenReturn("mocked");

            assertThat(Ids.next() + new Greeting("hi").say()).isEqualTo("mockednull");
            verify(greetings.constructed().get(0)).say();
        }
    }

    @Test
    void annotatedFieldsAreInjected() throws Exception {
        class Fixture {
            @Mock
            Store<String> store;

            @InjectMocks
            Clerk clerk;
        }
        Fixture fixture = new Fixture();
        MockitoAnnotations.openMocks(fixture).close();
        when(fixture.store.save("a")).thenReturn("filed");

        assertThat(fixture.clerk.file("a")).isEqualTo("filed");
    }

    @Test
    void messagesAndTracesNameOnlyTheApplication() {
        Clerk clerk = new Clerk();
        clerk.store = mock(Store.class);
        clerk.file("a");

        Throwable failure = catchThrowable(() -> verify(clerk.store).save("b"));

        assertThat(Outcomes.tidy(failure.getMessage()))
                .contains(
                        "-> at MockitoHabitsTests.messagesAndTracesNameOnlyTheApplication",
                        "-> at MockitoHabitsTests$Clerk.file");
        for (Throwable thrown : List.of(
                failure,
                catchThrowable(mock(Names.class, CALLS_REAL_METHODS)::fail),
                catchThrowable(spy(new Names())::fail))) {
            assertThat(thrown.getStackTrace())
                    .noneMatch(frame -> frame.getClassName().matches(".*(crispy\\.internal|\\$Crispy).*"));
        }
    }

    @Test
    void aFailedInitializerIsTheCause() throws Exception {
        // A class fails only once, so each run needs a new one.
        Class<?> broken = new ByteBuddy()
                .subclass(Object.class)
                .name("fixtures.Broken")
                .invokable(ElementMatchers.isTypeInitializer())
                .intercept(ExceptionMethod.throwing(NumberFormatException.class))
                .make()
                .load(getClass().getClassLoader())
                .getLoaded();

        assertThatThrownBy(() -> mock(broken))
                .isInstanceOf(MockitoException.class)
                .hasRootCauseInstanceOf(NumberFormatException.class);
    }

    @SuppressWarnings("BanSerializableRead")
    private static <T> T copyOf(T object) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(object);
        }
        return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }
}
