package io.pleat.cli.io;

import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.MeteredOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where a result goes. A file appears whole or not at all: it is written under a hidden name and renamed by {@link
 * #commit}. Standard output, pipes and devices are written as they are.
 */
public final class Output extends BulkOutputStream {
    private final String name;
    private final OutputStream stream;
    private final @Nullable PendingFile pending;
    private long count;

    private Output(String name, OutputStream stream, @Nullable PendingFile pending) {
        this.name = name;
        this.stream = stream;
        this.pending = pending;
    }

    public static Output standard(Shell shell) {
        return new Output(Shell.STANDARD_OUTPUT, shell.claimOut(), null);
    }

    /** Opens the result of reading {@code inputs}, which it never replaces, is no more readable than, and takes its time from. */
    public static Output open(Shell shell, String name, boolean force, List<String> inputs) throws IOException {
        if (name.equals(Input.DASH)) {
            return standard(shell);
        }
        Path path = Input.path(name);
        checkWritable(name, force, inputs);
        return Failure.about(name, () -> {
            if (isSpecial(path)) {
                return new Output(name, shell.watchingForClosedPipe(Files.newOutputStream(path)), null);
            }
            PendingFile pending = new PendingFile(path, force, inputs);
            return new Output(name, pending.stream(), pending);
        });
    }

    /** As {@link #open}, for bytes that would garble a terminal. */
    public static Output openBinary(Shell shell, String name, boolean force, List<String> inputs) throws IOException {
        if (name.equals(Input.DASH) && shell.outIsTerminal() && !force) {
            throw notToTerminal();
        }
        return open(shell, name, force, inputs);
    }

    public static UsageException notToTerminal() {
        return new UsageException("binary data is not written to a terminal; name an output file");
    }

    /** Refuses a folder, an input, and without {@code force} any file that exists. */
    public static void checkWritable(String name, boolean force, List<String> inputs) throws IOException {
        Path path = Input.path(name);
        if (Files.isDirectory(path)) {
            throw new Failure(name, "is a folder");
        }
        if (name.endsWith("/")) {
            throw new Failure(name, "names a folder, not a file");
        }
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS) || isSpecial(path)) {
            return;
        }
        for (String input : inputs) {
            Path source = Input.path(input.equals(Input.DASH) ? "/dev/stdin" : input);
            if (Files.exists(source) && Files.exists(path) && Files.isSameFile(path, source)) {
                throw new Failure(name, "is also the input");
            }
        }
        if (!force) {
            throw new Failure(name, "already exists; --force overwrites it");
        }
    }

    /** Whether a format's own command should put its output in the zstd envelope. */
    public static boolean asksForZstd(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".zst");
    }

    /** Whether this is a pipe or a device. {@code /dev/stdout} is one even when it leads to a plain file. */
    public static boolean isSpecial(Path path) {
        boolean descriptor =
                path.startsWith("/dev/fd") || path.startsWith("/proc") || path.equals(Path.of("/dev/stdout"));
        return Files.exists(path) && (descriptor || !Files.isRegularFile(path));
    }

    /** A stream to this output, inside zstd if its name asks for that. Closing it does not commit or discard. */
    public OutputStream wrappedAsNamed(Level level, Workspace workspace) {
        return asksForZstd(name) ? ZstdEnvelope.wrap(this, level, workspace) : new MeteredOutput(this);
    }

    public String name() {
        return name;
    }

    public long count() {
        return count;
    }

    /** Makes {@link #commit} wait until the file is on the disk. */
    public void syncOnCommit() {
        if (pending != null) {
            pending.syncOnCommit();
        }
    }

    public boolean isFile() {
        return pending != null;
    }

    @Override
    protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
        try {
            stream.write(bytes, offset, length);
            count += length;
        } catch (IOException e) {
            throw Failure.of(name, e);
        }
    }

    /** Declares the result whole. */
    public void commit() throws IOException {
        try {
            if (pending != null) {
                pending.commit();
            }
        } catch (IOException e) {
            throw Failure.of(name, e);
        }
    }

    /** Discards a file that has not been committed. */
    @Override
    public void close() throws IOException {
        if (pending != null) {
            pending.discard();
        } else if (!name.equals(Shell.STANDARD_OUTPUT)) {
            stream.close();
        }
    }
}
