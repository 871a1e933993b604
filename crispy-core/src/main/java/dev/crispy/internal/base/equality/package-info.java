/** How the arguments that a test wrote compare with those of a call. */
@NullMarked
package dev.crispy.internal.base.equality;

import org.jspecify.annotations.NullMarked;
