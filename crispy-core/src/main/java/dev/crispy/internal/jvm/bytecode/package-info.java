/** Reads class files and writes small pieces of code. */
@NullMarked
package dev.crispy.internal.jvm.bytecode;

import org.jspecify.annotations.NullMarked;
