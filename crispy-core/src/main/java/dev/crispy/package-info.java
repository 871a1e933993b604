/** The two entry points: {@link dev.crispy.Crispy} makes and finds spies, and {@link dev.crispy.CrispyWorld} resets them. */
@NullMarked
package dev.crispy;

import org.jspecify.annotations.NullMarked;
