package com.example

import dev.crispy.Crispy.spy
import dev.crispy.CrispyWorld
import dev.crispy.api.Times.once
import dev.crispy.junit.CrispySettings
import dev.crispy.junit.TestDouble
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

@CrispySettings(strict = true)
class UnitTests(@TestDouble val prices: Prices) {
    @TestDouble lateinit var post: Post

    @Test
    fun `makes named doubles`(@TestDouble names: () -> List<String>) {
        assertThat(Shipping(post, prices).quote("tea")).isZero()
        assertThat(names()).isEmpty()

        assertThat(CrispyWorld.trace().outline()).isEqualTo("prices.priceOf\npost.price\nnames.invoke\n")
    }

    @Test
    fun `runs an answer without a result`() {
        val ids = mutableListOf<Any?>()
        spy(post).on("track").runs { ids += it.argument(0) }

        post.track("p-1") {}

        assertThat(ids).containsExactly("p-1")
        spy(post).on("track").verify(once())
    }
}
