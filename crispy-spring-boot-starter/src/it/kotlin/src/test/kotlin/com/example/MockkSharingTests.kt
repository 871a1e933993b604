package com.example

import io.mockk.mockk
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.platform.engine.discovery.DiscoverySelectors.selectClass
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder.request
import org.junit.platform.launcher.core.LauncherFactory
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.context.ApplicationContext
import org.springframework.context.annotation.Bean
import org.springframework.context.annotation.Configuration
import org.springframework.test.context.bean.override.mockito.MockitoBean
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig

private val contexts = mutableListOf<ApplicationContext>()

class MockkSharingTests {
    @Configuration(proxyBeanMethods = false)
    class Beans {
        @Bean
        fun probe(): Probe = mockk()

        @Bean
        fun oven() = Oven()
    }

    @SpringJUnitConfig(Beans::class)
    open class Lender {
        @Test
        fun runs(@Autowired context: ApplicationContext) {
            contexts += context
        }
    }

    class MocksARealBean : Lender() {
        @MockitoBean lateinit var oven: Oven
    }

    class MocksAMock : Lender() {
        @MockitoBean lateinit var probe: Probe
    }

    @Test
    fun `a mock of MockK is not lent, even if trusted`() {
        val classes = listOf(Lender::class, MocksARealBean::class, MocksAMock::class).map { selectClass(it.java) }

        LauncherFactory.create().execute(
            request()
                .selectors(classes)
                .configurationParameter("junit.jupiter.extensions.autodetection.enabled", "true")
                .configurationParameter("crispy.share-contexts", "true")
                .configurationParameter("crispy.share-contexts.trust", "*")
                .build())

        assertThat(contexts).hasSize(3)
        assertThat(contexts[1]).isSameAs(contexts[0])
        assertThat(contexts[2]).isNotSameAs(contexts[0])
    }
}
