package io.pleat.cli.shell;

import java.util.function.Supplier;

/** A command that cannot be right, whatever its files hold. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }

    /** Builds something from a command's flags, and turns a complaint about them into a usage error. */
    public static <T> T unlessInvalid(Supplier<T> fromFlags) {
        try {
            return fromFlags.get();
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
