package com.example

import dev.crispy.Args.any
import dev.crispy.Args.that
import dev.crispy.Crispy.spy
import dev.crispy.Crispy.spyInto
import dev.crispy.Crispy.verifyInOrder
import dev.crispy.Crispy.verifyNoOtherCalls
import dev.crispy.api.Times.never
import dev.crispy.api.Times.once
import dev.crispy.spring.CrispyDouble
import dev.crispy.spring.CrispySpy
import java.io.IOException
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.boot.test.context.SpringBootTest

data class Parcel(val grams: Int)

interface Post {
    var town: String

    var isOpen: Boolean

    fun price(parcel: Parcel, express: Boolean): Int

    fun track(id: String, onArrival: (String) -> Unit)

    suspend fun send(parcel: Parcel): String

    fun rates(): Flow<Int>
}

class Prices {
    fun priceOf(item: String, quantity: Int = 1): Int = item.length * quantity
}

class Shipping(private val post: Post, private val prices: Prices) {
    fun quote(item: String) = prices.priceOf(item) + post.price(Parcel(20), express = false)
}

object Serials {
    fun next() = 1
}

/** What a user of MockK and springmockk does every day. */
@SpringBootTest(classes = [Prices::class, Shipping::class])
class EverydayTests(@CrispyDouble val post: Post, @CrispySpy val prices: Prices, @Autowired val shipping: Shipping) {
    @Test
    fun `replaces a bean and stubs it with matchers`() {
        spy(post).on { it.price(any(), any()) }.returns(9)

        assertThat(shipping.quote("tea")).isEqualTo(12)
    }

    @Test
    fun `spies on a final bean, with its default argument`() {
        spy(prices).on { it.priceOf("tea") }.returns(7)

        assertThat(shipping.quote("tea") + prices.priceOf("rice", 2)).isEqualTo(15)
        assertThat(spy(prices).receivedMessages().map { it.toString() })
            .containsExactly("priceOf(\"tea\", 1)", "priceOf(\"rice\", 2)")
    }

    @Test
    fun `verifies named arguments in any order`() {
        shipping.quote("tea")

        spy(post).on { it.price(express = any(), parcel = that({ p -> p.grams < 50 })) }.verify(once())
        spy(post).on { it.price(express = true, parcel = any()) }.verify(never())
    }

    @Test
    fun `stubs and verifies a suspend function`() {
        spy(post).on { runBlocking { it.send(any()) } }.returns("sent")

        assertThat(runBlocking { post.send(Parcel(20)) }).isEqualTo("sent")
        spy(post).on("send").with(Parcel(20)).verify(once())
    }

    @Test
    fun `captures an argument`() {
        shipping.quote("tea")

        assertThat(spy(post).on("price").argument(Parcel::class.java).grams).isEqualTo(20)
    }

    @Test
    fun `answers in turn, and then throws a checked exception`() {
        spy(post).on("price").returnsEach(listOf(1, 2)).then().raises(IOException("The line is down."))

        assertThat(shipping.quote("") + shipping.quote("")).isEqualTo(3)
        assertThatThrownBy { shipping.quote("") }.isInstanceOf(IOException::class.java)
    }

    @Test
    fun `stubs and verifies a property`() {
        spy(post).stub("town", "Oslo")
        post.town = "Bergen"

        assertThat(post.town).isEqualTo("Oslo")
        spy(post).on("town").verify(once())
        spy(post).on("town").with("Bergen").verify(once())
        spy(post).on { it.town = any() }.verify(once())
        assertThat(spy(post).receivedOnce("getTown")).isTrue()
    }

    @Test
    fun `selects the setter of a property whose name starts with is`() {
        post.isOpen = true

        spy(post).on("isOpen").with(true).verify(once())
        spy(post).on("isOpen").with(false).verify(never())
        spy(post).on("isOpen").verify(never())
    }

    @Test
    fun `verifies an order, and that nothing else was called`() {
        shipping.quote("tea")

        verifyInOrder(spy(prices).on("priceOf"), spy(post).on("price"))
        verifyNoOtherCalls(spy(prices), spy(post))
    }

    @Test
    fun `stubs an object`() {
        spyInto(Serials).stub("next", 7)

        assertThat(Serials.next()).isEqualTo(7)
    }

    @Test
    fun `calls a callback, and gives an empty flow`() {
        spy(post).on { it.track("p-1", any()) }.yields("Oslo")
        val towns = mutableListOf<String>()

        post.track("p-1") { towns += it }

        assertThat(towns).containsExactly("Oslo")
        assertThat(runBlocking { post.rates().toList() }).isEmpty()
    }
}
