package io.pleat.core.internal.compression;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.files.FileRanges;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Optional;

/** Questions about a whole file that may or may not be zstd. */
public final class ZstdFiles {
    private ZstdFiles() {}

    /**
     * Whether this is a zstd file of exactly {@code plainSize} plain bytes. One that declares that size counts even if it
     * is damaged, so that the damage is reported when it is read.
     */
    public static boolean unpacksTo(FileChannel file, long plainSize, Workspace workspace) throws IOException {
        byte[] header = Arrays.copyOf(
                FileRanges.input(file, 0).readNBytes(ZstdFrames.MAX_HEADER_BYTES), ZstdFrames.MAX_HEADER_BYTES);
        if (!ZstdFrames.begins(header)) {
            return false;
        }
        if (Bytes.getInt(header, 0) == ZstdFrames.MAGIC && ZstdFrames.contentBytes(header) == plainSize) {
            return true;
        }
        try (InputStream plain = new ZstdReader(FileRanges.input(file, 0), workspace, null)) {
            Optional<SeekTable> table = SeekTable.read(file, workspace);
            return table.isPresent()
                    ? table.get().plainSize() == plainSize
                    : Inputs.copy(plain, OutputStream.nullOutputStream(), plainSize + 1) == plainSize;
        } catch (FormatException notZstd) {
            return false;
        }
    }
}
