/** The Spring API, and the hooks that tie it to Spring's test framework. */
@NullMarked
package dev.crispy.spring;

import org.jspecify.annotations.NullMarked;
