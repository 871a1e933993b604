package com.example

import dev.crispy.Crispy.spyInto
import dev.crispy.junit.CrispyExtension
import dev.crispy.spring.SpyRegistry
import io.mockk.every
import io.mockk.mockk
import io.mockk.spyk
import io.mockk.verify
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.ExtendWith
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.boot.test.context.SpringBootTest
import org.springframework.context.annotation.Bean
import org.springframework.context.annotation.Configuration

class Gauge {
    fun read() = 1
}

interface Probe {
    fun read(): Int
}

private const val REFUSAL = "it is a mock or a spy of MockK"

@ExtendWith(CrispyExtension::class)
class MockkTests {
    @Test
    fun `a spy on an object of MockK is refused`() {
        for (foreign in listOf(mockk<Gauge>(), mockk<Probe>(), spyk(Gauge()))) {
            assertThatThrownBy { spyInto(foreign) }.hasMessageContaining(REFUSAL)
        }
    }

    @Test
    fun `a real object of a mocked class can be spied on`() {
        mockk<Gauge>()
        val gauge = Gauge()
        val spy = spyInto(gauge)

        gauge.read()

        assertThat(spy.countReceived("read")).isEqualTo(1)
    }
}

@SpringBootTest(classes = [MockkBeanTests.Mocks::class], properties = ["crispy.beans=com.example.*"])
class MockkBeanTests(@Autowired val probe: Probe, @Autowired val spies: SpyRegistry) {
    @Configuration(proxyBeanMethods = false)
    class Mocks {
        @Bean
        fun probe(): Probe = mockk()
    }

    @Test
    fun `the bean stays MockK's own`() {
        every { probe.read() } returns 3

        assertThat(probe.read()).isEqualTo(3)
        verify(exactly = 1) { probe.read() }
    }

    @Test
    fun `a spy on it is refused`() {
        assertThatThrownBy { spies.spy(Probe::class.java).on("read").verify() }.hasMessageContaining(REFUSAL)
    }
}
