package com.example

import dev.crispy.Args.any
import dev.crispy.Crispy.spy
import dev.crispy.api.CrispyException
import dev.crispy.api.Times.never
import dev.crispy.api.Times.once
import dev.crispy.junit.TestDouble
import kotlinx.coroutines.delay
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test

interface Quote : suspend (String) -> Int

fun interface Visitor {
    suspend fun visit(item: String)
}

interface Vault {
    suspend fun <T> inTransaction(block: suspend () -> T): T

    suspend fun forEach(block: suspend (String) -> Unit)

    suspend fun accept(visitor: Visitor)

    fun later(block: suspend () -> Unit)
}

class SuspendTypeTests {
    @Test
    fun `a check ignores the continuation`(@TestDouble send: suspend (String) -> Unit) {
        runBlocking { send("ann") }

        spy(send).on { runBlocking { it("ann") } }.verify(once())
        spy(send).on { runBlocking { it(any()) } }.verify(once())
        spy(send).on { runBlocking { it("bob") } }.verify(never())
        assertThatThrownBy { spy(send).on { runBlocking { it("ann") } }.verify(never()) }
            .isInstanceOf(AssertionError::class.java)
    }

    @Test
    fun `a stub answers`(@TestDouble price: suspend (String) -> Int, @TestDouble quote: Quote) {
        spy(price).on { runBlocking { it("tea") } }.returns(4)
        spy(quote).on { runBlocking { it("tea") } }.returns(5)

        assertThat(runBlocking { listOf(price("tea"), price("jam"), quote("tea"), quote("jam")) })
            .containsExactly(4, 0, 5, 0)
    }

    @Test
    fun `unstubbed it gives the empty value`(@TestDouble names: suspend () -> List<String>) {
        assertThat(runBlocking { names() }).isEmpty()
    }

    @Test
    fun `by name, the continuation cannot be forgotten`(@TestDouble send: suspend (String) -> Unit) {
        runBlocking { send("ann") }

        spy(send).on("invoke").with("ann", any()).verify(once())
        assertThatThrownBy { spy(send).on("invoke").with("ann").verify(never()) }
            .isInstanceOf(CrispyException::class.java)
    }

    @Test
    fun `yields waits for a suspend block`(@TestDouble vault: Vault) {
        val seen = mutableListOf<String>()
        spy(vault).on("inTransaction").yields()
        spy(vault).on("forEach").yieldsEach(listOf("tea", "jam"))
        spy(vault).on("accept").yields("oil")

        runBlocking {
            assertThat(vault.inTransaction { delay(1); 7 }).isEqualTo(7)
            vault.forEach { delay(1); seen += it }
            vault.accept { delay(1); seen += it }
        }

        assertThat(seen).containsExactly("tea", "jam", "oil")
    }

    @Test
    fun `yields refuses what the block cannot take`(@TestDouble vault: Vault) {
        assertThatThrownBy { spy(vault).on("forEach").yields(3) }
            .hasMessageContaining("(3) does not fit its block, invoke(String).")
        assertThatThrownBy { spy(vault).on("later").yields() }
            .hasMessageContaining("its block is a suspend function, and later(Function1) is not")
    }
}
