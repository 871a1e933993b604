/** Spies on beans: through a proxy where that changes nothing, and otherwise in place. */
@NullMarked
package dev.crispy.internal.spring.bean;

import org.jspecify.annotations.NullMarked;
