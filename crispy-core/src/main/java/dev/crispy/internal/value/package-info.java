/** How values compare and print, without the spies noticing; the one package below the API. */
@NullMarked
package dev.crispy.internal.value;

import org.jspecify.annotations.NullMarked;
