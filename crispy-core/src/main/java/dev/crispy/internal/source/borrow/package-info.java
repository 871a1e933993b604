/** Lets an existing object, such as a bean, act as a Mockito mock for a while. */
@NullMarked
package dev.crispy.internal.source.borrow;

import org.jspecify.annotations.NullMarked;
