/** The lock-free containers that woven code reads on every call, and a way to share work with a second thread. */
@NullMarked
package dev.crispy.internal.concurrent;

import org.jspecify.annotations.NullMarked;
