package dev.crispy.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.Crispy;
import dev.crispy.CrispyWorld;
import dev.crispy.junit.TestDouble;
import dev.crispy.spring.fixtures.clinic.Clinic;
import dev.crispy.spring.fixtures.clinic.Owner;
import jakarta.persistence.EntityManager;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.transaction.annotation.Transactional;

/** Looking at an argument must not load it, which would hide a {@code LazyInitializationException}. */
@SpringBootTest(classes = Clinic.class, webEnvironment = WebEnvironment.RANDOM_PORT)
@Transactional
class LazyValueTests {
    @Test
    void aCollectionBehindAViewStaysLazy(@Autowired EntityManager entities, @TestDouble Consumer<Object> printer) {
        Crispy.spyInto(printer, Crispy.snapshotArguments());
        entities.persist(new Owner("Lazy", "77"));
        entities.flush();
        entities.clear();
        List<String> pets = entities.find(Owner.class, "Lazy").pets();

        printer.accept(pets);
        printer.accept(Collections.unmodifiableList(pets));
        printer.accept(Map.of("pets", Collections.unmodifiableCollection(Collections.synchronizedList(pets))));

        assertThat(CrispyWorld.trace().toString().lines()).hasSize(3).allMatch(line -> line.contains("not loaded>"));
        assertThat(Hibernate.isInitialized(pets)).isFalse();
    }
}
