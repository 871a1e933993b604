/** The spies of one context's beans, and the post-processors that attach them. */
@NullMarked
package dev.crispy.internal.spring.bean;

import org.jspecify.annotations.NullMarked;
