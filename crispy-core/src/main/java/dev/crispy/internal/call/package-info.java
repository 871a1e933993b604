/** What happens to an intercepted call, whatever its source: it is logged, matched, stubbed and reported. */
@NullMarked
package dev.crispy.internal.call;

import org.jspecify.annotations.NullMarked;
