package io.pleat.core;

/** Input that may be sound, but needs more of something than is allowed. */
public final class LimitException extends FormatException {
    private static final long serialVersionUID = 1L;

    private final long needed;
    private final long allowed;

    /** Creates the error; {@code what} names the quantity, as in "bytes of memory for the window". */
    public LimitException(String what, long needed, long allowed) {
        this(what, needed, allowed, -1);
    }

    public LimitException(String what, long needed, long allowed, long offset) {
        this(needed, allowed, "too many " + what + ": " + needed + " needed, " + allowed + " allowed", offset);
    }

    private LimitException(long needed, long allowed, String detail, long offset) {
        super(Reason.LIMIT_EXCEEDED, detail, offset);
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
        return new LimitException(needed, allowed, detail(), offset);
    }

    @Override
    public LimitException within(String part, long offset) {
        return new LimitException(needed, allowed, part + ": " + detail(), offset().orElse(offset));
    }
}
