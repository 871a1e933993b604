/** Facts about a running context's beans: how one was made, its roles, its holders and their work. */
@NullMarked
package dev.crispy.internal.spring.sharing.inspect;

import org.jspecify.annotations.NullMarked;
