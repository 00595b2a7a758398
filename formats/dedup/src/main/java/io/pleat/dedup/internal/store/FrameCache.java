package io.pleat.dedup.internal.store;

import io.pleat.core.store.BlobId;
import io.pleat.dedup.internal.packs.Frame;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The unpacked frames that one read keeps coming back to. A frame gets a slot when it is fetched for the second time, and
 * only if memory is to spare, so data without repeats costs nothing here. Only the reading thread calls it.
 */
final class FrameCache {
    private static final int MOST_SLOTS = (128 << 20) / Frame.MAX_PLAIN_BYTES;
    private static final int MOST_REMEMBERED = 2 * MOST_SLOTS;

    private final Reservation memory;

    /** Least recently used first. */
    private final Map<Key, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);

    private final Set<Key> fetched = new LinkedHashSet<>();
    private long window;

    private record Key(BlobId pack, int position) {}

    /** Room for one frame. */
    static final class Slot {
        final byte[] plain = new byte[Frame.MAX_PLAIN_BYTES];

        /** The fetch that brings its bytes. */
        Future<?> filled = CompletableFuture.completedFuture(true);

        private long lastWindow;
    }

    FrameCache(Reservation memory) {
        this.memory = memory;
    }

    /** Another window begins. The one before it may still be using its slots, but no earlier one is. */
    void nextWindow() {
        window++;
    }

    @Nullable
    Slot find(BlobId pack, Frame frame) {
        Slot slot = slots.get(new Key(pack, frame.position()));
        if (slot != null) {
            slot.lastWindow = window;
        }
        return slot;
    }

    /** Notes that a frame is about to be fetched. Returns the slot to unpack it into, if it is worth one. */
    @Nullable
    Slot admit(BlobId pack, Frame frame) throws IOException {
        Key key = new Key(pack, frame.position());
        if (fetched.add(key)) {
            if (fetched.size() > MOST_REMEMBERED) {
                fetched.remove(fetched.iterator().next());
            }
            return null;
        }
        Slot slot = slots.size() < MOST_SLOTS && memory.want(Frame.MAX_PLAIN_BYTES) ? new Slot() : evict();
        if (slot != null) {
            slot.lastWindow = window;
            slots.put(key, slot);
        }
        return slot;
    }

    private @Nullable Slot evict() {
        Iterator<Slot> oldest = slots.values().iterator();
        Slot slot = oldest.hasNext() ? oldest.next() : null;
        if (slot == null || slot.lastWindow >= window - 1) {
            return null;
        }
        oldest.remove();
        return slot;
    }
}
