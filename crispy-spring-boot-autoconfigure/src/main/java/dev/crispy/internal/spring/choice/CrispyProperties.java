package dev.crispy.internal.spring.choice;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.spi.PropertyKeys;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * The properties under {@code crispy}.
 *
 * @param enabled Whether beans can be spied on. If not, nothing is wrapped, and a @CrispySpy field says so.
 * @param beans Beans to spy on in every test: bean names or qualified type names, with * as a wildcard.
 * @param pointcut AspectJ expression. The matching beans are spied on in every test, on the matching methods.
 * @param except Methods that no bean spy logs, with * as a wildcard.
 * @param exceptByBean Methods that the spy of one bean does not log, by bean name or by [qualified type name].
 * @param inPlace Beans that are never wrapped in a proxy, named as in crispy.beans.
 * @param selfCalls Whether every bean spy also sees the bean's calls to itself.
 * @param strict Whether an unused stub, or a question about a method that is never logged, fails the test.
 * @param followResults Whether every spy watches the publishers that it returns, for outcomes() and the trace.
 * @param sql Whether the SQL statements of every test are logged, for the traces of failures.
 * @param maxMessages Number of calls that a spy keeps in one test. Past it, questions to that spy fail.
 * @param rules Rules that every test must keep.
 */
@ConfigurationProperties("crispy")
public record CrispyProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue List<String> beans,
        @DefaultValue("") String pointcut,
        @DefaultValue List<String> except,
        @DefaultValue Map<String, List<String>> exceptByBean,
        @DefaultValue List<String> inPlace,
        @DefaultValue("false") boolean selfCalls,
        @DefaultValue("false") boolean strict,
        @DefaultValue("false") boolean followResults,
        @DefaultValue("false") boolean sql,
        @DefaultValue("1000000") int maxMessages,
        @DefaultValue Rules rules) {
    /**
     * The properties under {@code crispy.rules}.
     *
     * @param noRepeatedQueries Whether one action must not run a select again and again from the same lines.
     * @param outsideTransactions Beans that must not be called inside a transaction, named as in crispy.beans.
     * @param except Methods of the application whose findings are accepted, with * as a wildcard.
     * @param mode Whether a finding fails its test, or is only reported.
     */
    public record Rules(
            @DefaultValue("false") boolean noRepeatedQueries,
            @DefaultValue List<String> outsideTransactions,
            @DefaultValue List<String> except,
            @DefaultValue("fail") Mode mode) {
        /** What a finding does, besides being in the report. */
        public enum Mode {
            FAIL,
            REPORT
        }

        public Rules {
            outsideTransactions = tidy(outsideTransactions);
            except = tidy(except);
        }

        public boolean areOn() {
            return noRepeatedQueries || !outsideTransactions.isEmpty();
        }

        private void requireWellFormed() {
            for (String method : except) {
                if (!method.matches("(?=.*[.*])[^()#:;]+")) {
                    throw new CrispyException(
                            "Cannot use " + ValueText.of(method)
                                    + " in crispy.rules.except: it is no qualified name of a method. Write one such as com.acme.Importer.run, or com.acme.legacy.*.");
                }
            }
        }
    }

    private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("crispy");

    private static final List<String> KEYS = PropertyKeys.shortNames();

    public CrispyProperties {
        beans = tidy(beans);
        except = tidy(except);
        inPlace = tidy(inPlace);
        exceptByBean = exceptByBean.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> tidy(entry.getValue()), (a, b) -> a, TreeMap::new));
    }

    /** Binds by hand, since the post-processors need the values before Boot's binding exists, and plain tests have none. */
    public static CrispyProperties of(ConfigurableEnvironment environment) {
        try {
            // Ignore a value for the prefix itself, such as an environment variable CRISPY. It is not meant for Crispy,
            // and would fail the binding.
            List<ConfigurationPropertySource> sources = StreamSupport.stream(
                            ConfigurationPropertySources.from(environment.getPropertySources())
                                    .spliterator(),
                            false)
                    .map(source -> source.getConfigurationProperty(PREFIX) == null
                            ? source
                            : source.filter(name -> !name.equals(PREFIX)))
                    .toList();
            Binder binder = new Binder(sources, new PropertySourcesPlaceholdersResolver(environment));
            sources.forEach(CrispyProperties::warnOfSlips);
            if (environment.containsProperty("crispy.share-contexts")
                    && System.getProperty("crispy.share-contexts") == null) {
                warn(
                        "crispy.share-contexts has no effect among Spring's properties: it is needed before a context starts. Put it in junit-platform.properties.");
            }
            // Boot reads CRISPY_IN_PLACE, but not the same spelling for a map: CRISPY_EXCEPT_BY_BEAN_MAILER.
            Bindable<Map<String, String[]>> lists = Bindable.mapOf(String.class, String[].class);
            CrispyProperties bound = binder.bindOrCreate("crispy", CrispyProperties.class);
            bound.rules.requireWellFormed();
            return bound.alsoExcepting(
                    binder.bind("crispy.except.by.bean", lists).orElseGet(Map::of));
        } catch (BindException e) {
            String value = e.getProperty() == null
                    ? ""
                    : "=" + ValueText.of(e.getProperty().getValue());
            throw new CrispyException(
                    "Cannot use " + e.getName() + value + ": "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage() + ". Write "
                            + formOf(e.getTarget()) + ".",
                    e);
        }
    }

    /** The values that hold for whole tests. A default is left out, so that it does not overrule junit-platform.properties. */
    public Map<String, String> limitsSetIn(ConfigurableEnvironment environment) {
        Binder binder = new Binder(ConfigurationPropertySources.from(environment.getPropertySources()));
        Map<String, String> values = new HashMap<>(Map.of(
                "crispy.strict",
                String.valueOf(strict),
                "crispy.max-messages",
                String.valueOf(maxMessages),
                "crispy.follow-results",
                String.valueOf(followResults)));
        values.keySet().removeIf(key -> !binder.bind(key, String.class).isBound());
        return values;
    }

    public static void warn(String message) {
        LogFactory.getLog("dev.crispy").warn(message);
    }

    private CrispyProperties alsoExcepting(Map<String, String[]> more) {
        Map<String, List<String>> all = new HashMap<>(exceptByBean);
        more.forEach((bean, methods) -> all.put(bean, List.of(methods)));
        return new CrispyProperties(
                enabled,
                beans,
                pointcut,
                except,
                all,
                inPlace,
                selfCalls,
                strict,
                followResults,
                sql,
                maxMessages,
                rules);
    }

    private static String formOf(Bindable<?> target) {
        return target.getType().toClass() == Rules.Mode.class
                ? "fail or report"
                : "a value of type " + target.getType();
    }

    /**
     * Warns of unknown keys that look like a typo of a known one. Others are ignored, because a build may define its
     * own under this prefix, such as {@code crispy.version}.
     */
    private static void warnOfSlips(ConfigurationPropertySource source) {
        if (source instanceof IterableConfigurationPropertySource names) {

            names.stream()
                    .filter(PREFIX::isAncestorOf)
                    .filter(name -> KEYS.stream()
                            .noneMatch(key -> name.toString()
                                    .replaceAll("[-.]", "")
                                    .startsWith("crispy" + key.replaceAll("[-.]", ""))))
                    .forEach(name -> Names.nearest(keyOf(name), KEYS)
                            .ifPresent(near ->
                                    warn("There is no property " + name + ". Did you mean crispy." + near + "?")));
        }
    }

    /** What follows the prefix, without the key of a map or the index of a list. */
    private static String keyOf(ConfigurationPropertyName name) {
        String first = name.getElement(1, ConfigurationPropertyName.Form.DASHED);
        boolean isOfRules = first.startsWith("rule") && name.getNumberOfElements() > 2;
        return isOfRules ? first + "." + name.getElement(2, ConfigurationPropertyName.Form.DASHED) : first;
    }

    /** An element of a YAML list or an indexed key may itself be a comma list. */
    private static List<String> tidy(List<String> names) {
        return names.stream()
                .flatMap(name -> Arrays.stream(name.split(",", -1)))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
