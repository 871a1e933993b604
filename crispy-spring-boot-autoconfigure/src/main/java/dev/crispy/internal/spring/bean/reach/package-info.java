/** The ways to reach a bean's calls: by joining its proxy, by wrapping it, or in place. */
@NullMarked
package dev.crispy.internal.spring.bean.reach;

import org.jspecify.annotations.NullMarked;
