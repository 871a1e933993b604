/** The annotations, the registry and the auto-configuration. */
@NullMarked
package dev.crispy.spring;

import org.jspecify.annotations.NullMarked;
