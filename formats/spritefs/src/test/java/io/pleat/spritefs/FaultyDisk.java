package io.pleat.spritefs;

import io.pleat.spritefs.internal.log.Disk;
import io.pleat.spritefs.internal.log.LockedFile;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;

/** Real files that fail at a chosen write or sync, and that lose some of what was not synced when they crash. */
final class FaultyDisk implements Disk {
    private final Map<Path, Long> synced = new HashMap<>();
    private final List<File> opened = new ArrayList<>();
    private final boolean staysDown;
    private int left;
    private boolean failed;

    /** If it {@code staysDown}, nothing works after the fault, as when power fails. */
    FaultyDisk(int operationsBeforeFault, boolean staysDown) {
        this.left = operationsBeforeFault;
        this.staysDown = staysDown;
    }

    boolean hasFailed() {
        return failed;
    }

    /** Each file keeps its synced bytes and a random share of the others. */
    void crash(Random random) throws IOException {
        for (File file : opened) {
            file.close();
        }
        for (Path path : new TreeSet<>(synced.keySet())) {
            try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
                long safe = synced.get(path);
                file.truncate(safe + random.nextLong(Math.max(file.size() - safe, 0) + 1));
            }
        }
    }

    @Override
    public File open(Path path) throws IOException {
        File real = LockedFile.open(path);
        synced.putIfAbsent(path, real.size());
        File file = new File() {
            private boolean closed;

            @Override
            public long size() throws IOException {
                return real.size();
            }

            @Override
            public int read(long offset, byte[] into, int from, int length) throws IOException {
                return real.read(offset, into, from, length);
            }

            @Override
            public void write(long offset, byte[] bytes, int from, int length) throws IOException {
                requireUp();
                real.write(offset, bytes, from, left == 0 ? length / 2 : length);
                count();
            }

            @Override
            public void truncate(long size) throws IOException {
                requireUp();
                real.truncate(size);
                synced.merge(path, size, Math::min);
            }

            @Override
            public void sync() throws IOException {
                requireUp();
                count();
                synced.put(path, real.size());
            }

            @Override
            public void close() throws IOException {
                if (!closed) {
                    closed = true;
                    real.close();
                }
            }
        };
        opened.add(file);
        return file;
    }

    private void count() throws IOException {
        if (left-- == 0) {
            failed = true;
            throw new IOException("No space left on device");
        }
    }

    private void requireUp() throws IOException {
        if (failed && staysDown) {
            throw new IOException("the power is off");
        }
    }
}
