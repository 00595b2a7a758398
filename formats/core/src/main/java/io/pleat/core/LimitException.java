package io.pleat.core;

/** Input that may be sound, but needs more of something than is allowed. */
public final class LimitException extends FormatException {
    private static final long serialVersionUID = 1L;

    private final String what;
    private final long needed;
    private final long allowed;

    /** Creates the error; {@code what} names the quantity, as in "bytes of memory for the window". */
    public LimitException(String what, long needed, long allowed) {
        this(what, needed, allowed, -1);
    }

    public LimitException(String what, long needed, long allowed, long offset) {
        super(Reason.LIMIT_EXCEEDED, "too many " + what + ": " + needed + " needed, " + allowed + " allowed", offset);
        this.what = what;
        this.needed = needed;
        this.allowed = allowed;
    }

    public long needed() {
        return needed;
    }

    public long allowed() {
        return allowed;
    }

    /** The same error, placed in the input. */
    public LimitException at(long offset) {
        return new LimitException(what, needed, allowed, offset);
    }
}
