/** Keeps what a stub has answered from being served by a cache in a later test. */
@NullMarked
package dev.crispy.internal.spring.bean.cache;

import org.jspecify.annotations.NullMarked;
