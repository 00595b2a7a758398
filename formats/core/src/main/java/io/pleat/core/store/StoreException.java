package io.pleat.core.store;

import java.io.IOException;

/** The store itself has failed, whatever was asked of it. The message is fit to show: it holds no password. */
public final class StoreException extends IOException {
    private static final long serialVersionUID = 1L;

    /** The kinds of failure. Later releases may add more. */
    public enum Kind {
        /** The catalog or the blobs cannot be reached, or refuse to answer. It may pass. */
        UNAVAILABLE,
        /** There is no room for what is being written. */
        FULL,
        /** The settings are wrong, or name a catalog and blobs that do not belong together. */
        MISCONFIGURED
    }

    private final Kind kind;

    public StoreException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
