package dev.crispy.junit;

import static dev.crispy.Crispy.spyInto;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.fixtures.Ids;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(CrispyExtension.class)
@ParameterizedClass
@ValueSource(strings = {"first", "id-1", "third"})
class ParameterizedClassTests {
    @Parameter
    String id;

    @BeforeParameterizedClassInvocation
    static void stubUnlessReal(String id) {
        if (!id.equals(Ids.next())) {
            assertThat(Ids.next()).isEqualTo("id-1");
            spyInto(Ids.class).stub("next", id);
        }
    }

    @RepeatedTest(2)
    void seesOnlyWhatItsOwnInvocationMade() {
        assertThat(Ids.next()).isEqualTo(id);
    }
}
