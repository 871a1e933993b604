/** Tells the log which of Spring's transactions each call runs in. spring-tx may be absent. */
@NullMarked
package dev.crispy.internal.spring.bean.transaction;

import org.jspecify.annotations.NullMarked;
