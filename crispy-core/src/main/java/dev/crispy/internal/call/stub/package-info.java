/** Stubs: rules that answer a call in place of the real method. */
@NullMarked
package dev.crispy.internal.call.stub;

import org.jspecify.annotations.NullMarked;
