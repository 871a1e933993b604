package com.example

import dev.crispy.Args.any
import dev.crispy.Args.eq
import dev.crispy.Args.that
import dev.crispy.Crispy.doubleOf
import dev.crispy.Crispy.spy
import dev.crispy.Crispy.spyInto
import dev.crispy.CrispyWorld
import dev.crispy.api.Times.never
import dev.crispy.api.Times.once
import dev.crispy.junit.CrispyExtension
import java.io.IOException
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.ExtendWith

@JvmInline
value class Code(val text: String)

@JvmInline
value class Cents(val amount: Long)

interface Vouchers {
    val newest: Code

    fun check(text: String): Result<Int>

    fun report(outcome: Result<Int>)

    fun worth(code: Code, atLeast: Cents): Cents

    fun find(text: String): Code?

    suspend fun reserve(): Code

    suspend fun total(): Cents
}

interface Job<I, O> {
    suspend fun run(input: I): O
}

class Redeem : Job<Code, Result<Int>> {
    override suspend fun run(input: Code) = Result.success(input.text.length).also { yield() }

    internal fun label(code: Code) = Code("label " + code.text)
}

@ExtendWith(CrispyExtension::class)
class ValueClassTests {
    private val vouchers = doubleOf(Vouchers::class.java)

    @Test
    fun `they are stubbed as written`() {
        spy(vouchers).on { it.check("x") }.returns(Result.failure<Int>(IOException("Expired.")))
        spy(vouchers).on { it.worth(Code("v-1"), any()) }.returns(Cents(5))
        spy(vouchers).stub(mapOf("newest" to Code("v-2"), "reserve" to Code("v-3"), "total" to Cents(9)))

        assertThat(vouchers.check("x").exceptionOrNull()).hasMessage("Expired.")
        assertThat(listOf(vouchers.worth(Code("v-1"), Cents(1)), vouchers.worth(Code("v-2"), Cents(1)))).containsExactly(Cents(5), Cents(0))
        assertThat(runBlocking { vouchers.newest.text + vouchers.reserve().text + vouchers.total().amount }).isEqualTo("v-2v-39")
        assertThat(vouchers.find("x")).isNull()
    }

    @Test
    fun `they are logged and matched as written`() {
        vouchers.worth(Code("v-1"), Cents(2))
        vouchers.report(Result.success(3))

        assertThat(CrispyWorld.trace()).hasToString(
            "vouchers.worth(Code(text=v-1), Cents(amount=2)) -> Cents(amount=0)\nvouchers.report(Success(3))",
        )
        assertThat(spy(vouchers).received("worth", Code("v-1"), Cents(2))).isTrue()
        assertThat(spy(vouchers).received("report", Result.success(3))).isTrue()
        spy(vouchers).on { it.worth(atLeast = that({ c -> c.amount > 1 }), code = any()) }.verify(once())
        spy(vouchers).on { it.worth(eq(Code("v-2")), any()) }.verify(never())
    }

    @Test
    fun `an override of a generic function is one function`() {
        val real = Redeem().also { spyInto(it) }
        val double = doubleOf(Redeem::class.java)
        spy(double).on("run").with(Code("v-1")).returns(Result.success(7))

        for (job in listOf(real, double)) {
            val generic: Job<Code, Result<Int>> = job
            val expected = Result.success(if (job === real) 3 else 7)
            assertThat(runBlocking { listOf(job.run(Code("v-1")), generic.run(Code("v-1"))) }).containsExactly(expected, expected)
            assertThat(spy(job).on("run").with(Code("v-1")).messages().map { it.result() }).containsExactly(expected, expected)
        }
    }

    @Test
    fun `an internal function goes by its name, and its original takes them as written`() {
        val job = Redeem()
        spyInto(job).on("label").answers { it.callOriginal(Code("other")) }

        assertThat(job.label(Code("v-1")).text).isEqualTo("label other")
    }
}
