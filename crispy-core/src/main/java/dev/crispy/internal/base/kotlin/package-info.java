/** Translates between what a Kotlin user writes and what the JVM runs. Kotlin may be absent. */
@NullMarked
package dev.crispy.internal.base.kotlin;

import org.jspecify.annotations.NullMarked;
