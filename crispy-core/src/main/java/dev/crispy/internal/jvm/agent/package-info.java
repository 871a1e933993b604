/** Gets the JVM's agent, and has loaded classes rewritten. */
@NullMarked
package dev.crispy.internal.jvm.agent;

import org.jspecify.annotations.NullMarked;
