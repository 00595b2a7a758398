package io.pleat.cli.io;

import io.pleat.cli.shell.Arguments;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Progress;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.files.FileNames;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.internal.files.FileVersion;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file or standard input, or several end to end. Its errors name the file, a long read shows progress, and a file that changes meanwhile gets a warning. */
public final class Input extends BulkInputStream {
    public static final String DASH = "-";

    private final Shell shell;
    private final List<String> names;
    private final Progress progress;
    private InputStream current;
    private int index;

    /** How the current file was when it was opened; null for a pipe, and once it has been compared. */
    private @Nullable FileVersion version;

    private boolean warned;

    private Input(Shell shell, List<String> names) throws IOException {
        this.shell = shell;
        this.names = names;
        this.progress = new Progress(shell, requireAll(names));
        this.current = openOne(names.get(0));
    }

    public static Input open(Shell shell, String name) throws IOException {
        return new Input(shell, List.of(name));
    }

    /** Fails at once if any of the files is missing. */
    public static Input open(Shell shell, List<String> names) throws IOException {
        return new Input(shell, names);
    }

    /** Fails if a file is missing or is a folder. Returns the size of them all. */
    public static long requireAll(List<String> names) throws Failure {
        long size = 0;
        for (String name : names) {
            size += sizeOf(name);
        }
        return size;
    }

    /** The files, or standard input if none was named. */
    public static List<String> orStandard(List<String> names) {
        return names.isEmpty() ? List.of(DASH) : names;
    }

    public static String display(String name) {
        return name.equals(DASH) ? "standard input" : name;
    }

    public static Path path(String name) throws Failure {
        return Arguments.path(name);
    }

    /** The files on disk behind these inputs, also one that standard input has been redirected from. */
    public static List<Path> filesBehind(List<String> names) throws Failure {
        List<Path> files = new ArrayList<>();
        for (String name : names) {
            Path file = name.equals(DASH) ? Path.of("/dev/stdin") : path(name);
            if (Files.isRegularFile(file)) {
                files.add(file);
            }
        }
        return files;
    }

    /** Whether this names a file on disk, and not a pipe or a device. */
    public static boolean isFile(String name) throws Failure {
        return !name.equals(DASH) && Files.isRegularFile(path(name));
    }

    /** The file that is being read. */
    public String name() {
        return display(names.get(index));
    }

    /** This input, which has not been read, as a file to seek in. A pipe is first copied to a temporary one. */
    public FileChannel seekable(Workspace workspace) throws IOException {
        return names.size() == 1 && isFile(names.get(0))
                ? FileChannel.open(path(names.get(0)))
                : FileRanges.spool(this, workspace);
    }

    /** Does work on this input, and ties any error that names nothing to the file that was being read. */
    public <T> T process(Failure.Action<T> action) throws Failure {
        try {
            return action.run();
        } catch (IOException e) {
            throw Failure.of(name(), e);
        }
    }

    /** The same, and passes on the warnings that the work leaves in {@code workspace}. */
    public <T> T process(Workspace workspace, Failure.Action<T> action) throws Failure {
        int earlier = workspace.warnings().size();
        try {
            return process(action);
        } finally {
            workspace.warnings().stream().skip(earlier).forEach(this::warn);
        }
    }

    /** Whether there has been a warning, so that the output may not hold all of this input. Final once closed. */
    public boolean hasWarned() {
        return warned;
    }

    @Override
    protected int readSome(byte[] bytes, int offset, int length) throws IOException {
        try {
            int count;
            while ((count = current.read(bytes, offset, length)) < 0 && index + 1 < names.size()) {
                closeCurrent();
                current = openOne(names.get(++index));
            }
            if (count < 0) {
                compareVersion();
                shell.clearStatus();
            } else {
                progress.advance(count);
            }
            return count;
        } catch (IOException e) {
            throw Failure.of(name(), e);
        }
    }

    @Override
    public void close() throws IOException {
        shell.clearStatus();
        closeCurrent();
    }

    private void closeCurrent() throws IOException {
        if (!names.get(index).equals(DASH)) {
            current.close();
        }
        compareVersion();
    }

    /** Done at the end of the file, since a change after that does no harm, or else when it is closed. */
    private void compareVersion() throws Failure {
        FileVersion opened = version;
        version = null;
        if (opened != null && !opened.isCurrent(path(names.get(index)))) {
            warn("it changed while it was being read");
        }
    }

    private void warn(String message) {
        warned = true;
        shell.warn(name(), message);
    }

    private static long sizeOf(String name) throws Failure {
        if (name.equals(DASH)) {
            return 0;
        }
        BasicFileAttributes file =
                Failure.about(name, () -> Files.readAttributes(path(name), BasicFileAttributes.class));
        if (file.isDirectory()) {
            throw new Failure(name, "is a folder");
        }
        return file.size();
    }

    private InputStream openOne(String name) throws Failure {
        if (name.equals(DASH)) {
            return shell.in();
        }
        return Failure.about(name, () -> {
            Path file = path(name);
            version = isFile(name) ? FileVersion.of(file) : null;
            return new FileInputStream(FileNames.openRandomAccess(file, "r").getFD());
        });
    }
}
