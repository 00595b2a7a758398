package io.pleat.core.internal;

import io.pleat.core.Workspace;
import java.io.IOException;

/** A reservation for something that is replaced again and again: it holds the most that has been asked for. */
public final class Allowance {
    private final Workspace workspace;
    private final String purpose;
    private long held;

    public Allowance(Workspace workspace, String purpose) {
        this.workspace = workspace;
        this.purpose = purpose;
    }

    public void cover(long bytes) throws IOException {
        if (bytes > held) {
            workspace.reserve(bytes - held, purpose);
            held = bytes;
        }
    }

    public void release() {
        workspace.release(held);
        held = 0;
    }
}
