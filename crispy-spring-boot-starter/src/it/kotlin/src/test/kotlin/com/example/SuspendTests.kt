package com.example

import dev.crispy.Args.any
import dev.crispy.Crispy.doubleOf
import dev.crispy.Crispy.spy
import dev.crispy.Crispy.spyInto
import dev.crispy.Crispy.verifyNoOtherCalls
import dev.crispy.CrispyWorld
import dev.crispy.api.Times.never
import dev.crispy.api.Times.once
import dev.crispy.junit.CrispyExtension
import java.time.Duration
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.ExtendWith
import org.mockito.Mockito

interface Shelf {
    suspend fun put(item: String)

    suspend fun weigh(item: String): Int

    suspend fun items(): List<String>
}

open class Oven {
    val ready = CompletableDeferred<String>()

    suspend fun bake(): String = ready.await()

    suspend fun burn(): String {
        yield()
        error("Too hot.")
    }

    suspend fun rest() = delay(5)

    suspend fun weigh(item: String): Int = item.length

    open suspend fun clean(other: Oven) {
        yield()
        wipe()
        withContext(Dispatchers.Default) { wipe() }
        other.wipe()
    }

    fun wipe() {}
}

@ExtendWith(CrispyExtension::class)
class SuspendTests {
    private val shelf = doubleOf(Shelf::class.java)
    private val oven = Oven().also { spyInto(it) }

    @Test
    fun `the continuation is no argument`() {
        runBlocking { shelf.put("jam") }

        assertThat(spy(shelf).received("put", "jam")).isTrue()
        assertThat(spy(shelf).on("put").argument(Any::class.java)).isEqualTo("jam")
        spy(shelf).on { runBlocking { it.put("jam") } }.verify(once())
        spy(shelf).on { runBlocking { it.put("tea") } }.verify(never())
        assertThat(CrispyWorld.trace()).hasToString("shelf.put(\"jam\")")
    }

    @Test
    fun `a last matcher may stand for the continuation`() {
        runBlocking { shelf.put("jam") }

        spy(shelf).on("put").with("jam", any<Any>()).verify(once())
        spy(shelf).on("put").with("tea", Mockito.any<Any>()).verify(never())
    }

    @Test
    fun `stubs take the declared type, and a double gives its empty value`() {
        assertThat(runBlocking { shelf.items() to shelf.weigh("jam") }).isEqualTo(emptyList<String>() to 0)
        spy(shelf).on { runBlocking { it.weigh("jam") } }.returns(400)

        assertThat(runBlocking { shelf.weigh("jam") }).isEqualTo(400)
        assertThatThrownBy { spy(shelf).on("weigh").returns("heavy") }
            .hasMessageEndingWith("weigh(String) returns Integer, not \"heavy\" (String). Give a value of that type.")
    }

    @Test
    fun `a call finishes when its coroutine does`() = runBlocking<Unit> {
        launch { oven.bake() }
        yield()
        assertThat(spy(oven).on("bake").last().isFinished).isFalse()

        oven.ready.complete("bread")
        yield()
        assertThat(spy(oven).on("bake").await(Duration.ZERO).result()).isEqualTo("bread")
        assertThat(runCatching { oven.burn() }.exceptionOrNull()).hasMessage("Too hot.")
        assertThat(spy(oven).on("burn").last().thrown()).isPresent()
    }

    @Test
    fun `the caller resumes on its own dispatcher, and can be cancelled`() = runBlocking<Unit> {
        val thread = Thread.currentThread()
        oven.rest()
        assertThat(Thread.currentThread()).isSameAs(thread)

        launch { oven.bake() }.also { yield() }.cancelAndJoin()
        assertThat(spy(oven).on("bake").last().thrown()).isPresent()
    }

    @Test
    fun `a call to itself after a suspension is no other call`() {
        val other = Oven().also { spyInto(it) }
        runBlocking { oven.clean(other) }

        spy(oven).on("clean").verify(once())
        verifyNoOtherCalls(spy(oven))
        assertThatThrownBy { verifyNoOtherCalls(spy(other)) }.hasMessageContaining("wipe()")
    }

    @Test
    fun `an answer waits for its original, and the caller is resumed once`() {
        spy(oven).on("weigh").answers { it.callOriginal("bread") as Int + 1 }
        spy(oven).on("bake").answers { "toasted " + it.callOriginal() }
        spy(oven).on("rest").callsOriginal()

        val ready = oven.ready
        runBlocking {
            launch { ready.complete("bread") }
            assertThat(oven.bake() + oven.weigh("tea")).isEqualTo("toasted bread6")
            assertThat(oven.rest()).isEqualTo(Unit)
        }
        assertThat(spy(oven).receivedMessages().map { it.result() }).containsExactly(ready, "toasted bread", 6, Unit)
    }

    @Test
    fun `a fake may suspend`() {
        spy(shelf).on("weigh").delegatesTo(object {
            suspend fun weigh(item: String) = item.length.also { delay(5) }
        })

        assertThat(runBlocking { shelf.weigh("jam") }).isEqualTo(3)
        assertThat(spy(shelf).on("weigh").last().result()).isEqualTo(3)
    }
}
