package io.pleat.cli.shell;

import io.pleat.api.Hint;
import io.pleat.core.internal.files.FileNames;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/** An error that has been tied to the file or server that it is about. */
public final class Failure extends IOException {
    private static final long serialVersionUID = 1L;

    public Failure(Object subject, String cause) {
        super(name(subject) + ": " + cause);
    }

    /** Ties an error to {@code subject}, unless it names its own. */
    public static Failure of(Object subject, IOException error) {
        if (error instanceof Failure failure) {
            return failure;
        }
        Failure failure = new Failure(subject, cause(error));
        failure.initCause(error);
        return failure;
    }

    /** Work that may fail. */
    public interface Action<T> {
        T run() throws IOException;
    }

    /** Does work, and ties any error that names nothing to {@code subject}. */
    public static <T> T about(Object subject, Action<T> action) throws Failure {
        try {
            return action.run();
        } catch (IOException e) {
            throw of(subject, e);
        }
    }

    static String name(Object subject) {
        return subject instanceof Path path ? FileNames.of(path) : subject.toString();
    }

    /** Says in words what went wrong. Java often puts only a path in the message. */
    public static String cause(Throwable error) {
        if (error instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (error instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (error instanceof FileAlreadyExistsException) {
            return "already exists";
        }
        if (error instanceof NotDirectoryException) {
            return "is not a folder";
        }
        if (error instanceof java.nio.channels.ClosedByInterruptException) {
            return "interrupted";
        }
        if (error instanceof FileSystemException system && system.getReason() != null) {
            return system.getReason();
        }
        if (error instanceof FileNotFoundException) {
            return String.valueOf(error.getMessage()).replaceFirst("(?s).*\\((.*)\\)$", "$1");
        }
        if (error instanceof UnsatisfiedLinkError) {
            return "cannot load a native library; set TMPDIR to a folder that has room and allows programs";
        }
        if (error instanceof OutOfMemoryError) {
            return "out of memory" + Hint.MEMORY.forCommand();
        }
        if (Hint.of(error).orElse(null) == Hint.MEMORY) {
            return error.getMessage() + Hint.MEMORY.forCommand();
        }
        return error instanceof IOException && error.getMessage() != null
                ? error.getMessage()
                : "internal error: " + error;
    }
}
