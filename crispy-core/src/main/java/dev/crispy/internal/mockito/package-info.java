/** All that Crispy knows of Mockito, which may be absent. */
@NullMarked
package dev.crispy.internal.mockito;

import org.jspecify.annotations.NullMarked;
