package io.pleat.service.spritefs;

import io.pleat.core.Workspace;
import io.pleat.service.Admission;
import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps streams or repositories open, each once, for the calls that share them. A few stay open with no call, and one
 * that has failed is opened again by the next.
 */
final class OpenHandles<T extends Closeable> {
    private static final Logger LOG = Logger.getLogger(OpenHandles.class);
    private static final int MOST_IDLE = 8;

    private final Admission admission;
    private final Predicate<T> isBroken;

    /** In order of last use. Guards every slot's count of users. */
    private final Map<String, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);

    interface Opener<T> {
        T open(Workspace workspace) throws IOException;
    }

    interface Use<T> {
        void accept(T item) throws IOException;
    }

    private final class Slot {
        final ReentrantLock lock = new ReentrantLock();
        int users;

        @Nullable
        T item;

        @Nullable
        Workspace workspace;

        T get(Opener<T> opener) throws IOException {
            lock.lock();
            try {
                if (item == null || isBroken.test(item)) {
                    empty();
                    workspace = admission.newWorkspace();
                    item = opener.open(workspace);
                }
                return item;
            } finally {
                lock.unlock();
            }
        }

        void empty() {
            lock.lock();
            try (Workspace unusedMemory = workspace;
                    T unusedItem = item) {
                item = null;
                workspace = null;
            } catch (IOException e) {
                // All that was acknowledged is on disk, and opening it again recovers the rest.
                LOG.warn("cannot close a stream or repository cleanly", e);
            } finally {
                lock.unlock();
            }
        }
    }

    OpenHandles(Admission admission, Predicate<T> isBroken) {
        this.admission = admission;
        this.isBroken = isBroken;
    }

    void use(String name, Opener<T> opener, Use<T> use) throws IOException {
        Slot slot;
        synchronized (slots) {
            slot = slots.computeIfAbsent(name, unused -> new Slot());
            slot.users++;
        }
        try {
            use.accept(slot.get(opener));
        } finally {
            synchronized (slots) {
                slot.users--;
            }
            closeIdle(MOST_IDLE);
        }
    }

    void closeIdle(int kept) {
        synchronized (slots) {
            long idle = slots.values().stream().filter(slot -> slot.users == 0).count();
            for (Iterator<Slot> oldest = slots.values().iterator(); oldest.hasNext(); ) {
                Slot slot = oldest.next();
                if (slot.users == 0 && (idle > kept || slot.item == null)) {
                    slot.empty();
                    oldest.remove();
                    idle--;
                }
            }
        }
    }
}
