/** Keeps what a stub has answered from being served by a cache in a later test. */
@NullMarked
package dev.crispy.internal.spring.cache;

import org.jspecify.annotations.NullMarked;
