/** Gives each JUnit Jupiter test a world of its own. */
@NullMarked
package dev.crispy.junit;

import org.jspecify.annotations.NullMarked;
