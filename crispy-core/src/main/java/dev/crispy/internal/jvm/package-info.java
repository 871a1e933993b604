/** Reads and changes classes: reflection, class files, the agent, weaving and generated subclasses. */
@NullMarked
package dev.crispy.internal.jvm;

import org.jspecify.annotations.NullMarked;
