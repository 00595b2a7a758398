package io.pleat.core;

/** Input that may be sound, but needs more of something than is allowed. */
public final class LimitException extends FormatException {
    private static final long serialVersionUID = 1L;

    /** What ran out. */
    public enum Resource {
        /** A workspace's {@link MemoryPool}. The figures count all that the job holds, not only its last request. */
        MEMORY,
        /** A workspace's {@link DiskQuota}. The figures count all of the job's temporary files. */
        TEMP_SPACE,
        /** A limit on the input itself, which more memory or disk would not lift. */
        OTHER
    }

    private final Resource resource;
    private final long needed;
    private final long allowed;

    /** Creates the error; {@code what} names the quantity, as in "bytes of memory for the window". */
    public LimitException(String what, long needed, long allowed) {
        this(what, needed, allowed, -1);
    }

    public LimitException(String what, long needed, long allowed, long offset) {
        this(Resource.OTHER, needed, allowed, describe(what, needed, allowed), offset);
    }

    private LimitException(Resource resource, long needed, long allowed, String detail, long offset) {
        super(Reason.LIMIT_EXCEEDED, detail, offset);
        this.resource = resource;
        this.needed = needed;
        this.allowed = allowed;
    }

    static LimitException ofMemory(String purpose, long needed, long allowed) {
        return new LimitException(
                Resource.MEMORY, needed, allowed, describe("bytes of memory for " + purpose, needed, allowed), -1);
    }

    static LimitException ofTempSpace(long needed, long allowed) {
        return new LimitException(
                Resource.TEMP_SPACE, needed, allowed, describe("bytes of temporary files", needed, allowed), -1);
    }

    private static String describe(String what, long needed, long allowed) {
        return "too many " + what + ": " + needed + " needed, " + allowed + " allowed";
    }

    public Resource resource() {
        return resource;
    }

    /** How much was needed when the limit was met. The rest of the input may need more. */
    public long needed() {
        return needed;
    }

    public long allowed() {
        return allowed;
    }

    /** The same error, placed in the input. */
    public LimitException at(long offset) {
        return new LimitException(resource, needed, allowed, detail(), offset);
    }

    @Override
    public LimitException within(String part, long offset) {
        return new LimitException(resource, needed, allowed, part + ": " + detail(), offset().orElse(offset));
    }
}
