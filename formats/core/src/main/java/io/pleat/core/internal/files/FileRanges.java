package io.pleat.core.internal.files;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;

/** Reads and writes at offsets in a file, leaving its position alone. */
public final class FileRanges {
    /** A channel copies through a direct buffer of the transfer's size, which each thread then keeps. */
    private static final int MOST_AT_ONCE = 256 << 10;

    private FileRanges() {}

    /** The file from {@code offset} to its end. Closing the stream leaves the file open. */
    public static InputStream input(FileChannel file, long offset) {
        return new BulkInputStream() {
            private long position = offset;

            @Override
            protected int readSome(byte[] bytes, int from, int length) throws IOException {
                int count = file.read(ByteBuffer.wrap(bytes, from, Math.min(length, MOST_AT_ONCE)), position);
                position += Math.max(count, 0);
                return count;
            }
        };
    }

    public static void readFully(FileChannel file, long position, byte[] into, int offset, int length)
            throws IOException {
        if (input(file, position).readNBytes(into, offset, length) < length) {
            throw new FormatException(
                    FormatException.Reason.TRUNCATED, "the file has shrunk while being read", position);
        }
    }

    /** Writes from {@code offset} on. Closing the stream leaves the file open. */
    public static OutputStream output(FileChannel file, long offset) {
        return new BulkOutputStream() {
            private long position = offset;

            @Override
            protected void writeAll(byte[] bytes, int from, int length) throws IOException {
                for (int done = 0; done < length; ) {
                    int count = file.write(
                            ByteBuffer.wrap(bytes, from + done, Math.min(length - done, MOST_AT_ONCE)), position);
                    position += count;
                    done += count;
                }
            }
        };
    }

    /** As {@link #output}, for a temporary file. Its errors say so, or the job's input would get the blame. */
    public static OutputStream tempOutput(FileChannel file, long offset) {
        OutputStream out = output(file, offset);
        return new BulkOutputStream() {
            @Override
            protected void writeAll(byte[] bytes, int from, int length) throws IOException {
                try {
                    out.write(bytes, from, length);
                } catch (FormatException overQuota) {
                    throw overQuota;
                } catch (IOException e) {
                    throw new IOException(
                            "cannot write a temporary file: "
                                    + Objects.requireNonNullElse(e.getMessage(), "it is closed"),
                            e);
                }
            }
        };
    }

    /** Copies a stream into a temporary file of the workspace. */
    public static FileChannel spool(InputStream in, Workspace workspace) throws IOException {
        FileChannel file = workspace.tempFile();
        Inputs.copy(in, tempOutput(file, 0), Long.MAX_VALUE);
        return file;
    }
}
