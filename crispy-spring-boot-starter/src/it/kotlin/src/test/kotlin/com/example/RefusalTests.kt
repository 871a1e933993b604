package com.example

import dev.crispy.Crispy.spy
import dev.crispy.Crispy.spyInto
import dev.crispy.api.CrispyException
import dev.crispy.api.Times.never
import dev.crispy.api.Times.once
import dev.crispy.junit.CrispyExtension
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.ExtendWith

class Ticket {
    companion object {
        @JvmStatic
        fun issue() = "t-1"
    }
}

class Timer(private val usualLaps: Int = 3) {
    inline fun measure(block: () -> Unit) = block()

    fun map(laps: List<Int>) = laps.map { it * 2 }

    fun run(laps: Int = usualLaps) = laps
}

/** Checks that could not fail, because Kotlin's calls go elsewhere. */
@ExtendWith(CrispyExtension::class)
class RefusalTests {
    private fun assertRefused(wayOut: String, attempt: () -> Unit) {
        assertThatThrownBy(attempt).isInstanceOf(CrispyException::class.java).hasMessageEndingWith(wayOut)
    }

    @Test
    fun `a companion's static function is spied on through the companion`() {
        val statics = spyInto(Ticket::class.java)
        assertRefused("Use spyInto(Ticket.Companion).") { statics.on("issue").verify(never()) }
        assertRefused("Use spyInto(Ticket.Companion).") { statics.onAnyMethod().verify(never()) }

        spyInto(Ticket.Companion).stub("issue", "t-2")
        assertThat(Ticket.issue()).isEqualTo("t-2")
    }

    @Test
    fun `a KClass`() = assertRefused("Pass the object itself, or TheClass::class.java for static methods.") { spyInto(Serials::class) }

    @Test
    fun `an inline function, but not one that only calls its namesake`() {
        val timer = spyInto(Timer())

        assertRefused("Spy on a function that it calls.") { timer.on("measure").verify(never()) }
        timer.on("map").verify(never())
    }

    @Test
    fun `a default argument that reads the object`() {
        val timer = Timer().also { spyInto(it) }
        timer.run()

        assertRefused("Pass every argument.") { spy(timer).on { it.run() }.verify(never()) }
        spy(timer).on { it.run(3) }.verify(once())
    }
}
