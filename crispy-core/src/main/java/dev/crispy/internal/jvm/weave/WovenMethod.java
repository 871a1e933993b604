package dev.crispy.internal.jvm.weave;

import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.ref.WeakReference;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One woven method. Woven code refers to it by its number. It holds no strong reference to a class. */
public final class WovenMethod {
    private static volatile WovenMethod[] all = new WovenMethod[256];
    private static int count;

    final int id;
    private final WovenClass owner;
    private final String key;
    private final MemberKind kind;
    private WeakReference<MethodTable.@Nullable Body> lastBody = new WeakReference<>(null);

    private WovenMethod(int id, WovenClass owner, String key, MemberKind kind) {
        this.id = id;
        this.owner = owner;
        this.key = key;
        this.kind = kind;
    }

    static synchronized WovenMethod add(WovenClass owner, String key, MemberKind kind) {
        WovenMethod[] sites = count < all.length ? all : Arrays.copyOf(all, 2 * count);
        WovenMethod site = new WovenMethod(count++, owner, key, kind);
        sites[site.id] = site;
        all = sites;
        return site;
    }

    static WovenMethod byId(int id) {
        return all[id];
    }

    public WovenClass owner() {
        return owner;
    }

    public MemberKind kind() {
        return kind;
    }

    /** This method's entry in the method table of the receiver's class, or null if the table leaves it out. */
    public MethodTable.@Nullable Body bodyIn(Class<?> receiverType) {
        MethodTable.Body body = lastBody.get();
        if (body == null || body.receiverType() != receiverType) {
            body = MethodTable.of(receiverType).bodyOf(this, this::isDeclaredAs);
            lastBody = new WeakReference<>(body);
        }
        return body;
    }

    /** The method that this bridge method stands for, or null if it is no bridge. */
    public @Nullable Signature bridgedIn(Class<?> receiverType) {
        for (Method method : owner.type().getDeclaredMethods()) {
            if (method.isBridge() && isDeclaredAs(method)) {
                return MethodTable.of(receiverType).signatureOf(method);
            }
        }
        return null;
    }

    private boolean isDeclaredAs(Executable code) {
        return code.getDeclaringClass() == owner.type() && key.equals(ClassFiles.keyOf(code));
    }
}
