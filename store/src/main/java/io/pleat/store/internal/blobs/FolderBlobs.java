package io.pleat.store.internal.blobs;

import static java.util.Objects.requireNonNull;

import io.pleat.core.Workspace;
import io.pleat.core.internal.files.Disks;
import io.pleat.core.internal.files.FileNames;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.store.StoreException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Objects as files. Each is written in {@code uploads/}, synced, and then renamed to its place. */
public final class FolderBlobs implements Blobs {
    private static final int PAGE_KEYS = 1000;

    private final Path root;
    private final Path uploads;

    /** The folders that are known to be on the disk. That one exists does not show it: its maker may not have synced yet. */
    private final Set<Path> durable = ConcurrentHashMap.newKeySet();

    /** The folder is made at the first write. */
    public FolderBlobs(Path root) {
        this.root = root.toAbsolutePath();
        this.uploads = this.root.resolve("uploads");
    }

    @Override
    public Upload create(String key, Workspace workspace) throws IOException {
        Path target = fileOf(key);
        Path temporary = uploads.resolve(key + "." + Keys.random());
        FileChannel file = writing(() -> {
            makeFolder(uploads);
            return FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        });
        OutputStream out = FileRanges.output(file, 0);
        return new Upload() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                writing(() -> {
                    out.write(bytes, offset, length);
                    return file;
                });
            }

            @Override
            public void finish() throws IOException {
                Path folder = requireNonNull(target.getParent());
                writing(() -> {
                    file.force(false);
                    makeFolder(folder);
                    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
                    Disks.syncFolder(folder);
                    return target;
                });
            }

            @Override
            public void close() throws IOException {
                file.close();
                Files.deleteIfExists(temporary);
            }
        };
    }

    @Override
    public int read(String key, long position, byte[] into, int offset, int length) throws IOException {
        try (FileChannel file = FileChannel.open(fileOf(key))) {
            return FileRanges.input(file, position).readNBytes(into, offset, length);
        } catch (NoSuchFileException e) {
            return -1;
        }
    }

    @Override
    public OptionalLong size(String key) throws IOException {
        try {
            return OptionalLong.of(Files.size(fileOf(key)));
        } catch (NoSuchFileException e) {
            return OptionalLong.empty();
        }
    }

    @Override
    public void list(PageListener listener) throws IOException {
        List<String> page = new ArrayList<>();
        for (String folder : namesIn(root.resolve(Keys.BLOBS))) {
            for (String file : namesIn(root.resolve(Keys.BLOBS).resolve(folder))) {
                Keys.ofPath(Keys.BLOBS + folder + "/" + file).ifPresent(page::add);
                if (page.size() == PAGE_KEYS) {
                    listener.accept(List.copyOf(page));
                    page.clear();
                }
            }
        }
        listener.accept(page);
    }

    @Override
    public void delete(String key) throws IOException {
        Files.deleteIfExists(fileOf(key));
    }

    @Override
    public long abortUploads(KeyTest abandoned) throws IOException {
        long freed = 0;
        for (String file : namesIn(uploads)) {
            String key = file.substring(0, Math.max(0, file.indexOf('.')));
            if (Keys.isBlob(key) && abandoned.test(key)) {
                try {
                    long size = Files.size(uploads.resolve(file));
                    Files.delete(uploads.resolve(file));
                    freed += size;
                } catch (NoSuchFileException e) {
                    // Its writer, or another collector, was quicker.
                }
            }
        }
        return freed;
    }

    @Override
    public void close() {}

    @Override
    public String toString() {
        return FileNames.of(root);
    }

    private Path fileOf(String key) {
        return root.resolve(Keys.pathOf(key));
    }

    private void makeFolder(Path folder) throws IOException {
        if (!durable.contains(folder) || !Files.isDirectory(folder)) {
            Disks.createPrivateFolder(folder);
            for (Path above = folder; !above.equals(root); ) {
                above = requireNonNull(above.getParent());
                Disks.syncFolder(above);
            }
            durable.add(folder);
        }
    }

    private static List<String> namesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).toList();
        } catch (NoSuchFileException | NotDirectoryException e) {
            return List.of();
        }
    }

    private interface Write<T> {
        T run() throws IOException;
    }

    /** Java tells of a full disk only in the message. */
    private static <T> T writing(Write<T> write) throws IOException {
        try {
            return write.run();
        } catch (IOException e) {
            if (String.valueOf(e.getMessage()).matches("(?s).*(No space left|quota exceeded|File too large).*")) {
                throw new StoreException(StoreException.Kind.FULL, "the disk that holds the store's blobs is full");
            }
            throw e;
        }
    }
}
