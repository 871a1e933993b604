/** Keeps the spies from seeing the calls that Crispy itself makes. */
@NullMarked
package dev.crispy.internal.guard;

import org.jspecify.annotations.NullMarked;
