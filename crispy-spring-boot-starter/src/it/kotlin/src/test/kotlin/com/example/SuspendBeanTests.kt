package com.example

import dev.crispy.Crispy.spy
import dev.crispy.CrispyWorld
import dev.crispy.spring.CrispySpy
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.boot.autoconfigure.EnableAutoConfiguration
import org.springframework.boot.test.context.SpringBootTest
import org.springframework.context.annotation.Configuration
import org.springframework.context.annotation.Import
import org.springframework.data.annotation.Id
import org.springframework.data.repository.kotlin.CoroutineCrudRepository
import org.springframework.r2dbc.core.DatabaseClient
import org.springframework.transaction.annotation.Transactional

data class Entry(@Id val id: Long?, val cents: Int)

interface Entries : CoroutineCrudRepository<Entry, Long>

open class Ledger(private val entries: Entries) {
    @Transactional
    open suspend fun book(cents: Int): Entry = entries.save(Entry(null, cents)).also { require(cents > 0) }

    @Transactional
    open suspend fun close() {}

    @Transactional
    open suspend fun amounts(): Flow<Int> = flowOf(1)
}

@SpringBootTest(classes = [SuspendBeanTests.Books::class])
class SuspendBeanTests {
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @Import(Ledger::class)
    class Books

    @CrispySpy
    lateinit var ledger: Ledger

    @CrispySpy
    lateinit var entries: Entries

    @BeforeEach
    fun createTable(@Autowired database: DatabaseClient) {
        database.sql("drop table if exists entry; create table entry(id bigint auto_increment primary key, cents int)").then().block()
    }

    @Test
    fun `results are logged behind a transaction and in a repository`() {
        val booked = runBlocking { ledger.book(5) }

        assertThat(spy(ledger).on("book").with(5).last().result()).isEqualTo(booked).isEqualTo(Entry(1, 5))
        assertThat(spy(entries).on("save").with(Entry(null, 5)).last().result()).isEqualTo(booked)
    }

    @Test
    fun `a failure is logged, and rolls back`() {
        assertThatThrownBy { runBlocking { ledger.book(-1) } }.isInstanceOf(IllegalArgumentException::class.java)

        assertThat(spy(ledger).on("book").last().thrown()).isPresent()
        assertThat(runBlocking { entries.count() }).isZero()
    }

    @Test
    fun `inside the advice, an answer cannot replace the result of its original`() {
        spy(ledger).on("book").answers { it.callOriginal() }.then().answers { it.callOriginal(); Entry(9, 90) }

        assertThat(runBlocking { ledger.book(5) }).isEqualTo(Entry(1, 5))
        assertThatThrownBy { runBlocking { ledger.book(5) } }.hasMessageEndingWith("Return what callOriginal() gives, or do not call it.")
        CrispyWorld.reset()
    }

    @Test
    fun `both can be stubbed`() {
        spy(entries).on { runBlocking { it.findById(7) } }.returns(Entry(7, 70))
        spy(ledger).on("book").returns(Entry(9, 90)).then().callsOriginal()
        spy(ledger).on("close").doesNothing()
        spy(ledger).on("amounts").returns(flowOf(2, 3))

        runBlocking {
            ledger.close()
            assertThat(listOf(entries.findById(7), entries.findById(8), ledger.book(5), ledger.book(5)))
                .containsExactly(Entry(7, 70), null, Entry(9, 90), Entry(1, 5))
            assertThat(ledger.amounts().toList()).containsExactly(2, 3)
        }
    }
}
