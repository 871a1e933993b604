package com.example;

import java.lang.reflect.Field;

/** Reads Crispy's own list. It is a class apart, because Crispy wraps no bean that a class names which uses reflection. */
final class SafeAnnotations {
    private SafeAnnotations() {}

    static Object names() throws ReflectiveOperationException {
        Field list = Class.forName("dev.crispy.internal.spring.bean.PlainBeans").getDeclaredField("SAFE_ANNOTATIONS");
        list.setAccessible(true);
        return list.get(null);
    }
}
