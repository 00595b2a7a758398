package io.pleat.api;

/** The numbers and names that every party to the API agrees on. */
public final class Protocol {
    /** The most data in one request. */
    public static final int MAX_DATA_BYTES = 1 << 20;

    /** The largest message: its data, its options and their framing. */
    public static final int MAX_MESSAGE_BYTES = MAX_DATA_BYTES + (64 << 10);

    /** The size of the pieces that Pleat itself sends. */
    public static final int CHUNK_BYTES = 256 << 10;

    /** Fixed, because a window that grows by itself lets a few dozen stalled streams use up all direct memory. */
    public static final int FLOW_CONTROL_WINDOW = 1 << 20;

    /** The domain of every {@code google.rpc.ErrorInfo}. */
    public static final String ERROR_DOMAIN = "pleat.io";

    private Protocol() {}
}
