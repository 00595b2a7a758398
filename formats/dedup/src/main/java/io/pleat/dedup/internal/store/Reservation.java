package io.pleat.dedup.internal.store;

import io.pleat.core.Workspace;
import java.io.IOException;

/** Memory that one piece of work holds in a workspace, and gives back when it ends. */
final class Reservation implements AutoCloseable {
    /** What the store holds for a blob that is being read. */
    static final int BLOB_READ_BYTES = 3 << 20;

    private final Workspace workspace;
    private final String purpose;
    private long held;

    Reservation(Workspace workspace, String purpose) {
        this.workspace = workspace;
        this.purpose = purpose;
    }

    void need(long bytes) throws IOException {
        workspace.reserve(bytes, purpose);
        held += bytes;
    }

    /** Takes memory that the work could do without, if it is to spare. */
    boolean want(long bytes) throws IOException {
        boolean taken = workspace.reserveSpare(bytes);
        held += taken ? bytes : 0;
        return taken;
    }

    /** Takes room for {@code least} items, and doubles that while it is short of {@code most}. Returns how many fit. */
    int between(int least, long most, long itemBytes) throws IOException {
        need(least * itemBytes);
        int items = least;
        while (items < most && want(items * itemBytes)) {
            items *= 2;
        }
        return items;
    }

    @Override
    public void close() {
        workspace.release(held);
        held = 0;
    }
}
