package dev.crispy.internal.weave;

import dev.crispy.internal.type.MethodTable;
import java.lang.ref.WeakReference;
import java.lang.reflect.Executable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One woven method. Woven code knows it by number. It keeps no class alive. */
public final class Site {
    private static volatile Site[] all = new Site[256];
    private static int count;

    final int id;
    private final WovenClass owner;
    private final String key;
    private final Weaving kind;
    private WeakReference<MethodTable.@Nullable Body> lastBody = new WeakReference<>(null);

    private Site(int id, WovenClass owner, String key, Weaving kind) {
        this.id = id;
        this.owner = owner;
        this.key = key;
        this.kind = kind;
    }

    static synchronized Site add(WovenClass owner, String key, Weaving kind) {
        Site[] sites = count < all.length ? all : Arrays.copyOf(all, 2 * count);
        Site site = new Site(count++, owner, key, kind);
        sites[site.id] = site;
        all = sites;
        return site;
    }

    static Site byId(int id) {
        return all[id];
    }

    public WovenClass owner() {
        return owner;
    }

    public Weaving kind() {
        return kind;
    }

    /** What this method is to a receiver of that class; null if it is no entry. */
    public MethodTable.@Nullable Body bodyIn(Class<?> receiverType) {
        MethodTable.Body body = lastBody.get();
        if (body == null || body.receiverType() != receiverType) {
            body = MethodTable.of(receiverType).bodyOf(this, this::isDeclaredAs);
            lastBody = new WeakReference<>(body);
        }
        return body;
    }

    private boolean isDeclaredAs(Executable code) {
        return code.getDeclaringClass() == owner.type() && key.equals(ClassFiles.keyOf(code));
    }
}
