package io.pleat.api;

import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import java.util.Optional;

/**
 * What a user can do about an error, worded for the command line and for a server's caller. A library cannot say it,
 * because it does not know who runs it. Each text is ready to be appended to the error's message, and may be empty.
 */
public enum Hint {
    MEMORY(
            "; raise the limit with PLEAT_OPTS=-Xmx<size>",
            "; the figures count all that this call held so far, against what other calls left of pleat.limits.memory"),
    TEMP_SPACE("", "; all calls share pleat.limits.temp-space, and one call may use three quarters of it"),
    DEDUP_REACH("; 'dedup decode --memory' allows more", ""),
    SCHEMA("; 'parcode decode' takes one with --schema and --root", "");

    private final String forCommand;
    private final String forCaller;

    Hint(String forCommand, String forCaller) {
        this.forCommand = forCommand;
        this.forCaller = forCaller;
    }

    public static Optional<Hint> of(Throwable error) {
        if (error instanceof OutOfMemoryError) {
            return Optional.of(MEMORY);
        }
        if (error instanceof LimitException limit) {
            return switch (limit.resource()) {
                case MEMORY -> Optional.of(MEMORY);
                case TEMP_SPACE -> Optional.of(TEMP_SPACE);
                case OTHER ->
                    String.valueOf(limit.getMessage()).contains("the declared reach")
                            ? Optional.of(DEDUP_REACH)
                            : Optional.empty();
            };
        }
        return error instanceof FormatException fault && fault.reason() == FormatException.Reason.SCHEMA_MISMATCH
                ? Optional.of(SCHEMA)
                : Optional.empty();
    }

    public String forCommand() {
        return forCommand;
    }

    public String forCaller() {
        return forCaller;
    }
}
