package io.pleat.core.internal.compression;

import static java.util.Objects.requireNonNull;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Signature;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Inputs;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.XZInputStream;

/** The compressors that people keep their input in. What parses an input reads through them; what copies it does not. */
public enum CompressedInput {
    GZIP,
    XZ,
    ZSTD;

    /** How many first bytes {@link #of} looks at. */
    public static final int HEAD_BYTES = 6;

    private static final Signature GZIP_MAGIC = Signature.of("1f 8b 08");
    private static final Signature XZ_MAGIC = Signature.of("fd 37 7a 58 5a 00");

    /** The compressor that these first bytes are from, if any. */
    public static Optional<CompressedInput> of(byte[] head) {
        if (ZstdFrames.begins(head)) {
            return Optional.of(ZSTD);
        }
        return GZIP_MAGIC.matches(head)
                ? Optional.of(GZIP)
                : XZ_MAGIC.matches(head) ? Optional.of(XZ) : Optional.empty();
    }

    /**
     * What all members of a compressed input hold, or {@code in} itself if it is not compressed. Its checksums are
     * checked as it is read to the end. Closing the result leaves {@code in} open.
     */
    public static InputStream unpack(InputStream in, Workspace workspace) throws IOException {
        byte[] head = in.readNBytes(HEAD_BYTES);
        InputStream source = Inputs.prepend(head, in);
        CompressedInput kind = of(head).orElse(null);
        if (kind == null) {
            return source;
        }
        return kind == ZSTD ? new ZstdReader(source, workspace, null) : new Unpacking(kind, source, workspace);
    }

    /** Returns the same bytes as {@code in}, or fails if they are compressed. {@code advice} says what would take them. */
    public static InputStream refuse(InputStream in, String advice) throws IOException {
        byte[] head = in.readNBytes(HEAD_BYTES);
        Optional<CompressedInput> kind = of(head);
        if (kind.isPresent()) {
            throw new FormatException(Reason.UNKNOWN_FORMAT, "it is compressed with " + kind.get() + "; " + advice, 0);
        }
        return Inputs.prepend(head, in);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Tells the decoder's complaints, which are bad input, from failures of the stream below it. */
    private static final class Unpacking extends BulkInputStream {
        private final CompressedInput kind;
        private final InputStream source;
        private final Allowance memory;
        private @Nullable InputStream decoder;
        private long packedBytes;

        Unpacking(CompressedInput kind, InputStream source, Workspace workspace) {
            this.kind = kind;
            this.source = source;
            this.memory = new Allowance(workspace, "an xz dictionary");
        }

        @Override
        protected int readSome(byte[] bytes, int offset, int length) throws IOException {
            try {
                if (decoder == null) {
                    InputStream packed = new BufferedInputStream(new Source(), 64 << 10);
                    decoder = kind == GZIP ? Gzip.decoder(packed) : Xz.decoder(packed, memory);
                }
                return decoder.read(bytes, offset, length);
            } catch (UncheckedIOException below) {
                throw requireNonNull(below.getCause());
            } catch (EOFException e) {
                throw new FormatException(
                        Reason.TRUNCATED, "the " + kind + " data is cut short, or has trailing bytes", packedBytes);
            } catch (IOException e) {
                throw new FormatException(
                        Reason.CORRUPT,
                        "the " + kind + " data is damaged at or before here: " + e.getMessage(),
                        packedBytes);
            }
        }

        @Override
        public void close() {
            memory.release();
        }

        private final class Source extends BulkInputStream {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) {
                try {
                    int count = source.read(bytes, offset, length);
                    packedBytes += Math.max(count, 0);
                    return count;
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }
    }

    // Classes of their own, so that neither library is loaded before it is needed.

    private static final class Gzip {
        static InputStream decoder(InputStream packed) throws IOException {
            return GzipCompressorInputStream.builder()
                    .setInputStream(packed)
                    .setDecompressConcatenated(true)
                    .get();
        }
    }

    private static final class Xz {
        static InputStream decoder(InputStream packed, Allowance memory) throws IOException {
            return new XZInputStream(packed, new ArrayCache() {
                @Override
                public byte[] getByteArray(int size, boolean fillWithZeros) {
                    try {
                        memory.cover(size);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                    return new byte[size];
                }
            });
        }
    }
}
