package io.pleat.service.credentials;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * A value that is made from some files, and made anew when they change. It compares their content, because Kubernetes
 * renews a Secret by swapping a link, and times of modification say nothing about that.
 */
public final class WatchedFiles<T> implements Supplier<T> {
    private static final Logger LOG = Logger.getLogger(WatchedFiles.class);

    private final List<Path> files;
    private final Parser<T> parser;
    private volatile T value;
    private volatile boolean failed;
    private Reading lastSeen;
    private Reading lastTried;

    /** Makes the value from the content of each file, in order. Its errors are logged, so they must quote no secret. */
    @FunctionalInterface
    public interface Parser<T> {
        T parse(List<byte[]> contents) throws IOException;
    }

    /** Throws if the files are bad now, since there is no earlier value to keep. */
    WatchedFiles(List<Path> files, Parser<T> parser) throws IOException {
        this.files = files;
        this.parser = parser;
        this.lastSeen = Reading.of(files);
        this.lastTried = lastSeen;
        this.value = parser.parse(lastSeen.contents());
    }

    /** The value from the last good files. */
    @Override
    public T get() {
        return value;
    }

    /** Whether the files are now bad, so that an older value is in use. */
    boolean hasFailed() {
        return failed;
    }

    /** Takes a change once two polls in a row have seen it, so that a file is not used while it is being written. */
    void poll() {
        Reading reading = Reading.of(files);
        boolean settled = reading.matches(lastSeen);
        lastSeen = reading;
        if (!settled || reading.matches(lastTried)) {
            return;
        }
        lastTried = reading;
        try {
            value = parser.parse(reading.contents());
            failed = false;
            LOG.infof("reloaded %s", files);
        } catch (IOException | RuntimeException e) {
            failed = true;
            LOG.errorf("cannot reload %s, so the earlier content stays in use: %s", files, e.getMessage());
        }
    }

    /** What the files held at one moment, or why one of them could not be read. */
    private record Reading(List<byte[]> read, String error) {
        static Reading of(List<Path> files) {
            List<byte[]> read = new ArrayList<>();
            for (Path file : files) {
                try {
                    read.add(Files.readAllBytes(file));
                } catch (IOException e) {
                    return new Reading(List.of(), file + (Files.exists(file) ? " cannot be read" : " does not exist"));
                }
            }
            return new Reading(read, "");
        }

        List<byte[]> contents() throws IOException {
            if (!error.isEmpty()) {
                throw new IOException(error);
            }
            return read;
        }

        boolean matches(Reading other) {
            return error.equals(other.error) && Arrays.deepEquals(read.toArray(), other.read.toArray());
        }
    }
}
