/** Keeps spies from seeing Crispy's own calls: the reentry guard, and containers that use no JDK collection. */
@NullMarked
package dev.crispy.internal.base.guard;

import org.jspecify.annotations.NullMarked;
