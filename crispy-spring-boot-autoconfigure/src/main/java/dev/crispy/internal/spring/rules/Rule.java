package dev.crispy.internal.spring.rules;

import java.util.List;
import java.util.Optional;

/** One rule, as it watches one test. */
interface Rule {
    /** Its property, without the prefix {@code crispy.rules}. */
    String name();

    /** Those that are not excepted. */
    List<Finding> findings();

    /** Why the rule may have missed findings in this test; empty if it has seen all. */
    Optional<String> obstacle();
}
