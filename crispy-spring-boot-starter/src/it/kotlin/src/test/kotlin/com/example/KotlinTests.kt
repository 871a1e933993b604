package com.example

import dev.crispy.Crispy.doubleOf
import dev.crispy.Crispy.spy
import dev.crispy.api.Times.once
import dev.crispy.spring.CrispySpy
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.boot.test.context.SpringBootTest

class Prices {
    fun priceOf(item: String, quantity: Int = 1): Int = item.length * quantity

    suspend fun quote(item: String): Int {
        yield()
        yield()
        return item.length
    }
}

interface Feed {
    fun prices(): Flow<Int>
}

@SpringBootTest(classes = [Prices::class])
class KotlinTests {
    @CrispySpy
    lateinit var prices: Prices

    @Test
    fun `spies on a final bean`() {
        spy(prices).`when` { it.priceOf("tea") }.returns(7)

        assertThat(prices.priceOf("tea") + prices.priceOf("rice", 2)).isEqualTo(15)
        spy(prices).on { it.priceOf("rice", 2) }.verify(once())
        assertThat(spy(prices).receivedMessages().map { it.toString() })
            .containsExactly("priceOf(\"tea\", 1)", "priceOf(\"rice\", 2)")
    }

    @Test
    fun `an unstubbed flow is empty`() {
        assertThat(runBlocking { doubleOf(Feed::class.java).prices().toList() }).isEmpty()
    }

    @Test
    fun `a suspend function is one entry however often it resumes`() {
        assertThat(runBlocking { prices.quote("tea") }).isEqualTo(3)

        val call = spy(prices).receivedMessages().single()
        assertThat(call.argument(0)).isEqualTo("tea")
        assertThat(call.arguments()).hasSize(2)
        assertThat(call.result().toString()).isEqualTo("COROUTINE_SUSPENDED")
    }

    @Test
    fun `a suspend function is stubbed by name`() {
        spy(prices).on("quote").where { it.argument(0) == "tea" }.returns(7)

        assertThat(runBlocking { prices.quote("tea") + prices.quote("rice") }).isEqualTo(11)
    }
}
