package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.spyOfInstances;
import static dev.crispy.Crispy.stubConst;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.InstanceSpy;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.junit.CrispyExtension;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Everything that the README of the Ruby gem shows, in its Java form. */
@ExtendWith(CrispyExtension.class)
class RubyGemTests {
    static class Kettle {
        static final Duration BOILING_TIME = Duration.ofMinutes(3);

        String fill(int cups, String water) {
            return "filled";
        }

        String boil() {
            return "boiled";
        }

        void descale() {}
    }

    private final Kettle kettle = new Kettle();

    @BeforeEach
    void useTheKettle() {
        spyInto(kettle);
        kettle.fill(2, "tap");
        kettle.fill(1, "rain");
        kettle.boil();
    }

    @Test
    void asksWhetherAndHowOftenAMethodWasReceived() {
        assertThat(spy(kettle).received("boil")).isTrue();
        assertThat(spy(kettle).received("descale")).isFalse();
        assertThat(spy(kettle).received("fill", 2, "tap")).isTrue();
        assertThat(spy(kettle).received("fill", 9, "tap")).isFalse();
        assertThat(spy(kettle).received("boil", "not", "given")).isFalse();
        assertThat(spy(kettle).received("whistle", "loudly")).isFalse();
        assertThat(spy(kettle).receivedOnce("fill")).isFalse();
        assertThat(spy(kettle).countReceived("fill")).isEqualTo(2);
        assertThat(spy(kettle).countReceived("fill", 1, "rain")).isEqualTo(1);
    }

    @Test
    void theLogIsAPlainList() {
        assertThat(spy(kettle).receivedMessages())
                .anyMatch(message -> message.arguments().contains("rain"))
                .endsWith(ReceivedMessage.of("boil"));
    }

    @Test
    void stubbedMethodsStayInTheSameLog() {
        spy(kettle).stub("boil", "cold");
        assertThat(kettle.boil()).isEqualTo("cold");
        spy(kettle).stub(Map.of("boil", "lukewarm", "fill", "spilled"));

        assertThat(kettle.boil() + kettle.fill(1, "tap")).isEqualTo("lukewarmspilled");
        assertThat(spy(kettle).countReceived("boil")).isEqualTo(3);
    }

    @Test
    void spiesOnAllInstancesAndAsksByReceiver() {
        spyIntoInstances(Kettle.class).stub("boil", "all cold");
        Kettle other = new Kettle();
        assertThat(other.boil()).isEqualTo("all cold");
        kettle.descale();
        InstanceSpy<Kettle> kettles = spyOfInstances(Kettle.class);

        assertThat(kettles.received("boil")).isTrue();
        assertThat(kettles.receivedWithReceiver(other, "boil")).isTrue();
        assertThat(kettles.countReceivedWithReceiver(kettle, "boil")).isZero();
        assertThat(kettles.receivedMessagesWithReceiver())
                .last()
                .extracting(ReceivedMessage::receiver)
                .isSameAs(kettle);
        other.fill(1, "while stopped");
        kettles.restart();
        other.fill(1, "restarted");
        assertThat(kettles.on("fill").messages()).containsExactly(ReceivedMessage.of("fill", 1, "restarted"));
    }

    interface Teapot extends Spy<Teapot> {
        String pour();

        boolean isWarm();
    }

    @Test
    void aDoubleIsItsOwnSpy() {
        Teapot teapot = doubleOf(Teapot.class, "the good teapot", Map.of("pour", "tea"));
        teapot.stub("isWarm", true);

        assertThat(teapot.pour() + teapot.isWarm()).isEqualTo("teatrue");
        assertThat(teapot.received("pour")).isTrue();
        assertThat(teapot.countReceived("isWarm")).isEqualTo(1);
    }

    @Test
    void ignoresExceptedMethods() {
        spyInto(kettle, except("descale"));
        kettle.descale();
        kettle.boil();

        assertThat(spy(kettle).received("descale")).isFalse();
        assertThat(spy(kettle).received("boil")).isTrue();
    }

    @Test
    void resetTakesBackLogsStubsAndConstants() {
        spy(kettle).stub("boil", "cold");
        stubConst("dev.crispy.RubyGemTests.Kettle.BOILING_TIME", Duration.ZERO);
        assertThat(Kettle.BOILING_TIME).isZero();

        CrispyWorld.reset();

        assertThat(spy(kettle).countReceived("fill")).isZero();
        assertThat(kettle.boil()).isEqualTo("boiled");
        assertThat(Kettle.BOILING_TIME).hasMinutes(3);
    }
}
