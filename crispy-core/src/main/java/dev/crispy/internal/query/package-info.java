/** What the public interfaces do: select calls, then ask, check, await or stub them. */
@NullMarked
package dev.crispy.internal.query;

import org.jspecify.annotations.NullMarked;
