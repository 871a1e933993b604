package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.Bytecode;
import dev.crispy.internal.spi.MockitoMocks;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Finds out whether creating a bean had side effects, by reading the bytecode that created it. That is its
 * {@code @Bean} method, its constructors and injected methods, and the methods that they call on the bean or pass
 * another bean to. It looks only at types, not at values, so it errs towards finding a side effect.
 */
public final class BeanCreationAnalysis extends MethodVisitor {
    private static final List<Class<?>> WAYS_TO_BEANS =
            List.of(BeanFactory.class, ObjectFactory.class, ApplicationEventPublisher.class);

    private record Code(Class<?> owner, String name, String descriptor) {}

    private final Class<?> own;
    private final Class<?> configuration;
    private final List<Object> dependencies;
    private final Set<Class<?>> followed = new HashSet<>();
    private final Set<Code> seen = new HashSet<>();
    private final Deque<Code> due = new ArrayDeque<>();

    /** The first thing that the code does which may be a side effect, in words that follow the bean's name. */
    private @Nullable String finding;

    private boolean isNew;

    private BeanCreationAnalysis(RealBean bean) {
        super(SpringAsmInfo.ASM_VERSION);
        this.own = bean.implementation().getClass();
        this.configuration =
                bean.maker().<Class<?>>map(Method::getDeclaringClass).orElse(own);
        this.dependencies = Arrays.stream(bean.factory().getDependenciesForBean(bean.name()))
                .filter(name -> bean.factory().containsSingleton(name)
                        && !name.equals(bean.definition().getFactoryBeanName()))
                .map(bean.factory()::getBean)
                .filter(each -> MockitoMocks.isMock(each)
                        || !(each instanceof Environment
                                || AnnotatedElementUtils.hasAnnotation(each.getClass(), ConfigurationProperties.class)))
                .toList();
        followed.addAll(bean.types());
        followed.add(configuration);
    }

    /**
     * Says why a context in which the bean was never created might differ in more than the bean; empty if it would not.
     * The words follow the bean's name.
     */
    public static Optional<String> sideEffectOf(RealBean bean) {
        return isGeneratedClient(bean)
                ? Optional.empty()
                : initMethodsOf(bean)
                        .map(method -> "has the init method " + method + "()")
                        .findFirst()
                        .or(() -> escapeOfThis(bean))
                        .or(() -> useOfOtherBeans(bean));
    }

    /**
     * Says how a reference to the bean may have bypassed Spring while it was created; empty if none can have. A
     * {@code @MockitoSpyBean} is a copy, which such a reference would not lead to.
     */
    public static Optional<String> escapeOf(RealBean bean) {
        return isGeneratedClient(bean)
                ? Optional.empty()
                : escapeOfThis(bean).or(() -> isConstructed(bean) ? Optional.empty() : useOfOtherBeans(bean));
    }

    /**
     * True for a proxy that a framework generated from an interface, such as a repository. It has no code of its own to
     * analyse.
     */
    private static boolean isGeneratedClient(RealBean bean) {
        return Proxy.isProxyClass(bean.implementation().getClass())
                && (bean.isProduct() || bean.definition().getInstanceSupplier() != null);
    }

    private static boolean isConstructed(RealBean bean) {
        RootBeanDefinition definition = bean.definition();
        // Boot has a supplier call the constructor of a properties class that it binds through it.
        boolean isBound = definition.getAttribute(BindMethod.class.getName()) == BindMethod.VALUE_OBJECT;
        return definition.getFactoryMethodName() == null
                && (definition.getInstanceSupplier() == null || isBound)
                && definition.hasBeanClass()
                && definition.getBeanClass() == bean.implementation().getClass();
    }

    private static Optional<String> escapeOfThis(RealBean bean) {
        if (bean.implementation().getClass().isHidden()) {
            return Optional.empty();
        }
        List<String> methods = Stream.of(
                        Stream.of("<init>"),
                        initMethodsOf(bean),
                        settersOf(bean).map(Method::getName))
                .flatMap(names -> names)
                .toList();
        UnaryOperator<String> place = method -> method.equals("<init>") ? "its constructor" : method + "()";
        return Bytecode.methodGivingThisAway(bean.types(), methods)
                .map(method -> "hands out a reference to itself in " + place.apply(method))
                .or(() -> Bytecode.methodCapturingThis(bean.types(), methods)
                        .map(method -> "uses a lambda in " + place.apply(method)));
    }

    private static Optional<String> useOfOtherBeans(RealBean bean) {
        if (bean.isProduct() || (!isConstructed(bean) && bean.maker().isEmpty())) {
            return Optional.of("is created by a FactoryBean or a supplier, whose code Crispy does not read");
        }
        BeanCreationAnalysis analysis = new BeanCreationAnalysis(bean);
        Stream.concat(bean.maker().stream(), settersOf(bean))
                .forEach(method -> analysis.follow(
                        new Code(method.getDeclaringClass(), method.getName(), Type.getMethodDescriptor(method))));
        if (bean.maker().isEmpty()) {
            Arrays.stream(analysis.own.getDeclaredConstructors())
                    .forEach(each ->
                            analysis.follow(new Code(analysis.own, "<init>", Type.getConstructorDescriptor(each))));
        }
        while (analysis.finding == null && !analysis.due.isEmpty()) {
            analysis.read(analysis.due.pop());
        }
        // Assume that a library's factory method returns a new object. The JDK's often return a shared one.
        boolean mayComeFromAFactory = ClassOrigins.isJdk(analysis.own)
                ? bean.implementation() instanceof Clock || bean.identity() != bean.implementation()
                : analysis.own.isHidden() || !ClassOrigins.isApplications(analysis.own);
        return Optional.ofNullable(analysis.finding)
                .map(action -> action + " while it is created")
                .or(() -> bean.maker()
                        .filter(unused -> !analysis.isNew && !mayComeFromAFactory)
                        .map(maker -> "may be in use elsewhere, since the @Bean method " + maker.getName()
                                + "() does not construct it"));
    }

    private static Stream<String> initMethodsOf(RealBean bean) {
        RootBeanDefinition definition = bean.definition();
        return Stream.of(
                        Stream.ofNullable(definition.getInitMethodNames())
                                .flatMap(Arrays::stream)
                                .filter(name -> !name.isEmpty()),
                        definition.getExternallyManagedInitMethods().stream()
                                .map(name -> name.substring(name.lastIndexOf('.') + 1)),
                        Stream.of("afterPropertiesSet")
                                .filter(unused -> bean.implementation() instanceof InitializingBean),
                        bean.methods()
                                .filter(method -> MockCompatibility.has(method, "PostConstruct"))
                                .map(Method::getName))
                .flatMap(names -> names);
    }

    private static Stream<Method> settersOf(RealBean bean) {
        boolean isSetByName =
                bean.implementation() instanceof Aware || bean.definition().hasPropertyValues();
        return bean.methods()
                .filter(method -> !Modifier.isAbstract(method.getModifiers())
                        && (MockCompatibility.isInjected(method)
                                || (isSetByName && method.getName().startsWith("set"))));
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        isNew |= opcode == Opcodes.NEW && load(Type.getObjectType(type)) == own;
    }

    /**
     * Counts as a side effect any use of another bean's field, and of a static or configuration field that could hold
     * this bean.
     */
    @Override
    public void visitFieldInsn(int opcode, String ownerName, String name, String descriptor) {
        Class<?> owner = load(Type.getObjectType(ownerName));
        Class<?> type = load(Type.getType(descriptor));
        boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
        if ((!isStatic && isBean(owner) && !owner.isAssignableFrom(own))
                || ((isStatic || (owner == configuration && owner != own))
                        && type != Object.class
                        && type.isAssignableFrom(own))) {
            find("uses the field " + Types.nameOf(owner) + "." + name);
        }
    }

    @Override
    public void visitMethodInsn(int opcode, String ownerName, String name, String descriptor, boolean isInterface) {
        Class<?> owner = load(Type.getObjectType(ownerName));
        boolean getsABean =
                Arrays.stream(Type.getArgumentTypes(descriptor)).map(this::load).anyMatch(this::isBean);
        if (opcode != Opcodes.INVOKESTATIC && opcode != Opcodes.INVOKESPECIAL && isBean(owner)) {
            find("calls " + describe(owner, name));
        } else if (ClassOrigins.isJdk(owner)) {
            if (getsABean && owner != Objects.class) {
                find("passes another bean to " + describe(owner, name));
            }
        } else if (getsABean || followed.contains(owner) || (ClassOrigins.isApplications(owner) && !isInterface)) {
            // An object that was passed a bean may call it from any of its methods, so follow those from now on.
            followed.addAll(getsABean ? Types.hierarchy(owner) : List.of());
            follow(new Code(
                    owner.isAssignableFrom(own) && opcode != Opcodes.INVOKESPECIAL && opcode != Opcodes.INVOKESTATIC
                            ? own
                            : owner,
                    name,
                    descriptor));
        }
    }

    /** Follows a lambda as if it were called at once, unless the lambda is the bean itself. */
    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... constants) {
        if (constants.length > 1
                && constants[1] instanceof Handle code
                && !(own.isHidden() && load(Type.getReturnType(descriptor)).isAssignableFrom(own))) {
            boolean isBound = code.getTag() == Opcodes.H_INVOKEVIRTUAL || code.getTag() == Opcodes.H_INVOKEINTERFACE;
            visitMethodInsn(
                    isBound ? Opcodes.INVOKEVIRTUAL : Opcodes.INVOKESTATIC,
                    code.getOwner(),
                    code.getName(),
                    code.getDesc(),
                    code.isInterface());
        }
    }

    private boolean isBean(Class<?> type) {
        return type != Object.class
                && (dependencies.stream().anyMatch(type::isInstance)
                        || WAYS_TO_BEANS.stream().anyMatch(way -> way.isAssignableFrom(type)));
    }

    private void follow(Code code) {
        if (seen.add(code)) {
            due.add(code);
        }
    }

    /** Code that cannot be found is suspect, unless it is the JDK's. */
    private void read(Code code) {
        for (Class<?> type : Types.hierarchy(code.owner)) {
            boolean isOfJdk = ClassOrigins.isJdk(type);
            if (isOfJdk
                    ? Arrays.stream(type.getDeclaredMethods())
                            .anyMatch(method -> method.getName().equals(code.name))
                    : read(type, code)) {
                return;
            }
        }
        find("calls " + describe(code.owner, code.name) + ", whose code Crispy cannot read,");
    }

    private void find(String action) {
        finding = finding == null ? action : finding;
    }

    private static String describe(Class<?> owner, String method) {
        return (method.equals("<init>") ? "new " + Types.nameOf(owner) : Types.nameOf(owner) + "." + method) + "()";
    }

    private boolean read(Class<?> type, Code code) {
        AtomicBoolean isFound = new AtomicBoolean();
        Bytecode.classFileOf(type)
                .ifPresent(bytes -> new ClassReader(bytes)
                        .accept(
                                new ClassVisitor(api) {
                                    @Override
                                    public @Nullable MethodVisitor visitMethod(
                                            int access,
                                            String name,
                                            String descriptor,
                                            @Nullable String generic,
                                            String @Nullable [] thrown) {
                                        boolean isIt = name.equals(code.name)
                                                && descriptor.equals(code.descriptor)
                                                && (access & Opcodes.ACC_ABSTRACT) == 0;
                                        isFound.compareAndSet(false, isIt);
                                        return isIt ? BeanCreationAnalysis.this : null;
                                    }
                                },
                                ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES));
        return isFound.get();
    }

    /** Loads the type, or gives {@code void} if it is missing. No bean can be of a missing type. */
    private Class<?> load(Type type) {
        try {
            return ClassUtils.forName(type.getClassName(), configuration.getClassLoader());
        } catch (ClassNotFoundException | LinkageError absent) {
            return void.class;
        }
    }
}
