package dev.crispy.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call that a duck received.
 *
 * @param methodName the method's name
 * @param arguments its arguments
 * @param resultCalls what was then asked of its result
 */
public record DuckCall(String methodName, List<@Nullable Object> arguments, List<DuckCall> resultCalls) {}
