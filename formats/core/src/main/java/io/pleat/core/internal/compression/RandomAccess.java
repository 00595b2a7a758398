package io.pleat.core.internal.compression;

import io.pleat.core.Workspace;
import io.pleat.core.internal.files.FileRanges;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Optional;

/** Bytes that can be read at any offset. */
public interface RandomAccess {
    long size() throws IOException;

    /** Reads exactly {@code length} bytes, which must lie within {@link #size}. */
    void read(long position, byte[] into, int offset, int length) throws IOException;

    static RandomAccess of(FileChannel file) throws IOException {
        long size = file.size();
        return new RandomAccess() {
            @Override
            public long size() {
                return size;
            }

            @Override
            public void read(long position, byte[] into, int offset, int length) throws IOException {
                FileRanges.readFully(file, position, into, offset, length);
            }
        };
    }

    /**
     * What a file holds, bare or inside zstd. With a seek table only the frames that are read get unpacked; without
     * one all are, at once. Unpacked bytes go to a temporary file.
     */
    static RandomAccess unwrapping(FileChannel file, Workspace workspace) throws IOException {
        if (!ZstdFrames.begins(FileRanges.input(file, 0).readNBytes(Integer.BYTES))) {
            return of(file);
        }
        Optional<SeekTable> table = SeekTable.read(file, workspace);
        if (table.isPresent()) {
            return new SeekableZstd(file, table.get(), workspace);
        }
        try (InputStream bare = ZstdReader.unwrap(FileRanges.input(file, 0), workspace)) {
            return of(FileRanges.spool(bare, workspace));
        }
    }
}
