package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.sharing.inspect.RealBean;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One reason why a context is not lent, or is not lent again.
 *
 * @param cause a sentence for the report, which names the bean and its member
 * @param bean the bean that the user can trust, or has trusted, to overrule it; empty if nothing overrules it
 */
record Obstacle(String cause, Optional<String> bean, boolean isOverruled) {
    static Obstacle firm(String cause) {
        return new Obstacle(cause, Optional.empty(), false);
    }

    /** One that trusting any of these beans overrules. A bean that is excepted cannot be trusted. */
    static Obstacle unlessTrusted(String cause, SharingSettings settings, RealBean... beans) {
        List<RealBean> eligible =
                Stream.of(beans).filter(bean -> !settings.excepts(bean)).toList();
        Optional<RealBean> trusted = eligible.stream().filter(settings::trusts).findFirst();
        return new Obstacle(
                cause, trusted.or(() -> eligible.stream().findFirst()).map(RealBean::name), trusted.isPresent());
    }

    boolean isFirm() {
        return bean.isEmpty();
    }

    static List<Obstacle> remainingOf(List<Obstacle> all) {
        return all.stream().filter(each -> !each.isOverruled).toList();
    }
}
