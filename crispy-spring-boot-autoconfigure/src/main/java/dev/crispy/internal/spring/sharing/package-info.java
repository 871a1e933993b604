/** Lets test classes with different bean overrides share one context, by routing the real bean's calls to the mock. */
@NullMarked
package dev.crispy.internal.spring.sharing;

import org.jspecify.annotations.NullMarked;
