package dev.crispy.internal.argument.compare;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a comparison leaves out, as seen from one place in the values.
 *
 * @param here paths that begin at this place
 * @param anywhere paths that may begin at any place
 */
record IgnoredFields(Set<String> here, Set<String> anywhere) {
    static final IgnoredFields NONE = new IgnoredFields(Set.of(), Set.of());

    /** What is ignored inside that property; null if all of it is. */
    @Nullable
    IgnoredFields inside(String name) {
        if (name.isEmpty() || (here.isEmpty() && anywhere.isEmpty())) {
            return this;
        }
        if (here.contains(name) || anywhere.contains(name)) {
            return null;
        }
        Set<String> rest = new HashSet<>();
        for (Set<String> paths : List.of(here, anywhere)) {
            for (String path : paths) {
                if (path.startsWith(name + ".")) {
                    rest.add(path.substring(name.length() + 1));
                }
            }
        }
        return rest.equals(here) ? this : new IgnoredFields(rest, anywhere);
    }
}
