package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.named;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyAround;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.junit.CrispyExtension;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@ExtendWith(CrispyExtension.class)
public class TypeShapeTests {
    static class Shelf<T> {
        class Slot {
            String put(T item) {
                return "slot";
            }
        }
    }

    static class WordShelf extends Shelf<String> {
        class WordSlot extends Slot {
            @Override
            String put(String item) {
                return "word " + super.put(item);
            }

            String putAnyhow() {
                return super.put("any");
            }
        }
    }

    interface Room {}

    public interface Door extends Serializable {
        Room open();

        default Room peek() {
            return open();
        }
    }

    interface Feed {
        Mono<String> one();

        Flux<String> many();

        org.reactivestreams.Publisher<String> any();
    }

    @Test
    void anOverrideThroughAnOuterTypeVariableIsOneEntryAndASuperCallFromElsewhereIsItsOwn() {
        WordShelf.WordSlot slot = new WordShelf().new WordSlot();
        spyInto(slot);

        assertThat(slot.put("tea") + slot.putAnyhow()).isEqualTo("word slotslot");

        assertThat(namesOf(spy(slot))).containsExactly("put", "putAnyhow", "put");
    }

    @Test
    void aPublicInterfaceMayReturnAPackagePrivateType() {
        Room room = new Room() {};
        Door door = doubleOf(Door.class, Map.of("open", room));
        spy(door).when(Door::peek).callsOriginal();

        assertThat(door.peek()).isSameAs(room);
        assertThat(spyAround(Door.class, () -> room).open()).isSameAs(room);
    }

    @Test
    void anUnstubbedPublisherIsEmpty() {
        Feed feed = doubleOf(Feed.class);

        assertThat(Flux.concat(feed.one(), feed.many(), feed.any()).count().block())
                .isZero();
    }

    @Test
    void aDoubleComparesAsEqualOnlyToItself() {
        Path one = doubleOf(Path.class);
        Path other = doubleOf(Path.class);

        assertThat(new TreeSet<>(List.of(other, one, other))).containsExactly(one, other);
    }

    @ParameterizedTest
    @ValueSource(classes = {Door.class, Serializable.class, Date.class})
    void serializingADoubleSaysThatItIsOne(Class<?> type) {
        assertThatThrownBy(() -> new ObjectOutputStream(OutputStream.nullOutputStream())
                        .writeObject(doubleOf(type, named("it"))))
                .isInstanceOf(NotSerializableException.class)
                .hasMessage(
                        "Cannot serialize it: it is a Crispy double, whose stubs and log cannot be stored. Use a real object, with spyInto if need be.");
    }
}
