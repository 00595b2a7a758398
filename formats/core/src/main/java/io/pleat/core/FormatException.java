package io.pleat.core;

import java.io.IOException;
import java.util.OptionalLong;

/**
 * Input or a request that a format refuses, as opposed to a disk or a stream that fails. The message gives the cause
 * and, where one is known, the byte offset.
 */
public class FormatException extends IOException {
    private static final long serialVersionUID = 1L;
    private static final long NOWHERE = -1;

    /** The kinds of fault. Their names are the reasons in gRPC errors and metrics. Later releases may add more. */
    public enum Reason {
        /** There are no bytes, where a packed stream needs some. */
        EMPTY_INPUT,
        /** The input is not in this format, or in any known one. */
        UNKNOWN_FORMAT,
        /** The input ends too early. */
        TRUNCATED,
        /** The input breaks a rule of its format. */
        CORRUPT,
        /** The input does not match its own checksum. */
        CHECKSUM_MISMATCH,
        /** The input uses a version or feature that this release cannot handle. */
        UNSUPPORTED,
        /** The caller asked for a part that the input does not have. */
        OUT_OF_RANGE,
        /** A schema does not parse, or has a type or attribute that cannot be honoured. */
        BAD_SCHEMA,
        /** The input does not fit its schema, or needs one. */
        SCHEMA_MISMATCH,
        /** A change is not valid where it is to be made. */
        BAD_CHANGE,
        /** A key is missing, wrong or malformed. */
        BAD_KEY,
        /** There is no such name, stream, repository, revision or path. */
        NOT_FOUND,
        /** Someone else's change or lock is in the way. */
        CONFLICT,
        /** What Pleat itself stored is damaged. */
        DATA_LOSS,
        /** See {@link LimitException}. */
        LIMIT_EXCEEDED,
        /** The name is taken, and the caller did not ask to replace it. */
        ALREADY_EXISTS,
        /** A name is empty, too long, or not text. */
        BAD_NAME,
        /** A pattern to search for does not parse. */
        BAD_PATTERN
    }

    private final Reason reason;
    private final String detail;
    private final long offset;

    public FormatException(Reason reason, String detail) {
        this(reason, detail, NOWHERE);
    }

    public FormatException(Reason reason, String detail, long offset) {
        super(offset < 0 ? detail : detail + " (at byte " + offset + ")");
        this.reason = reason;
        this.detail = detail;
        this.offset = offset;
    }

    public Reason reason() {
        return reason;
    }

    /** The same error, saying in which part it is, as in "frame 3". If it has no offset, it gets this one. */
    public FormatException within(String part, long offset) {
        return new FormatException(reason, part + ": " + detail, offset().orElse(offset));
    }

    /** The message without the offset. */
    String detail() {
        return detail;
    }

    /** Where the fault is. Inside a sound zstd envelope, this counts the bytes that the envelope holds. */
    public OptionalLong offset() {
        return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
    }
}
