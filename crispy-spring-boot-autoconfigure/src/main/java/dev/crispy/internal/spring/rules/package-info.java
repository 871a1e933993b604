/** The rules that judge every test of a suite by its logged calls, and their report. */
@NullMarked
package dev.crispy.internal.spring.rules;

import org.jspecify.annotations.NullMarked;
