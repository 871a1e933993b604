/** Reports the statements of a context's data sources as the calls of a spy. datasource-proxy may be absent. */
@NullMarked
package dev.crispy.internal.spring.bean.sql;

import org.jspecify.annotations.NullMarked;
