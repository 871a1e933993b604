/** The places at which Spring and JUnit call Crispy. */
@NullMarked
package dev.crispy.internal.spring.hook;

import org.jspecify.annotations.NullMarked;
