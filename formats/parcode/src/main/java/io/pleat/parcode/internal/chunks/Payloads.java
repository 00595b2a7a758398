package io.pleat.parcode.internal.chunks;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Level;
import io.pleat.core.LimitException;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.compression.ZstdFrames;
import io.pleat.parcode.Compression;
import java.util.Arrays;
import java.util.List;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.jspecify.annotations.Nullable;

/** Compresses and restores payloads. */
final class Payloads {
    static final int MAX_BYTES = 1 << 30;

    /** LZ4 cannot expand further than this. */
    private static final int MOST_LZ4_EXPANSION = 255;

    /** The methods, in the order of their numbers in the file. */
    private static final List<Compression> METHODS = List.of(Compression.NONE, Compression.LZ4, Compression.ZSTD);

    private Payloads() {}

    static int numberOf(Compression method) {
        return METHODS.indexOf(method);
    }

    static @Nullable Compression methodNumbered(int number) {
        return number < METHODS.size() ? METHODS.get(number) : null;
    }

    /** Loaded on first use, because that unpacks a native library. */
    private static final class Lz4 {
        static final LZ4Factory FACTORY = load();

        /**
         * {@code fastestInstance} passes over the native library under any class loader but the system's. The factory
         * finds its classes by reflection, so reflect-config.json lists those of both kinds that are asked for here.
         */
        private static LZ4Factory load() {
            try {
                return LZ4Factory.nativeInstance();
            } catch (AssertionError | LinkageError unavailable) {
                return LZ4Factory.safeInstance();
            }
        }
    }

    static byte[] compress(byte[] raw, Compression method, Level level) {
        if (method == Compression.ZSTD) {
            try (ZstdCompressCtx context = new ZstdCompressCtx()) {
                return context.setLevel(ZstdFrames.levelOf(level))
                        .setChecksum(true)
                        .compress(raw);
            }
        }
        var compressor = level == Level.FAST ? Lz4.FACTORY.fastCompressor() : Lz4.FACTORY.highCompressor();
        byte[] stored = new byte[Integer.BYTES + compressor.maxCompressedLength(raw.length)];
        Bytes.putInt(stored, 0, raw.length);
        return Arrays.copyOf(stored, Integer.BYTES + compressor.compress(raw, 0, raw.length, stored, Integer.BYTES));
    }

    /** The raw size that a compressed payload declares in its first bytes. */
    static long rawSize(byte[] start, long storedBytes, Compression method, long offset) throws FormatException {
        long size = -1;
        if (method == Compression.ZSTD) {
            size = start.length == 0 ? -1 : Zstd.getFrameContentSize(start);
        } else if (start.length >= Integer.BYTES) {
            size = Bytes.getUnsignedInt(start, 0);
        }
        if (size > MAX_BYTES) {
            throw new LimitException("bytes in one payload", size, MAX_BYTES, offset);
        }
        if (size < 0 || (method == Compression.LZ4 && size > MOST_LZ4_EXPANSION * storedBytes)) {
            throw new FormatException(
                    Reason.CORRUPT, "a compressed payload declares no size that it could have", offset);
        }
        return size;
    }

    static byte[] restore(byte[] stored, int storedBytes, int rawBytes, Compression method, long offset)
            throws FormatException {
        byte[] raw = new byte[rawBytes];
        try {
            long count = method == Compression.ZSTD
                    ? Zstd.decompressByteArray(raw, 0, rawBytes, stored, 0, storedBytes)
                    : Lz4.FACTORY
                            .safeDecompressor()
                            .decompress(stored, Integer.BYTES, storedBytes - Integer.BYTES, raw, 0, rawBytes);
            if (count == rawBytes) {
                return raw;
            }
        } catch (LZ4Exception | ZstdException e) {
            // The same error as for a wrong size.
        }
        throw new FormatException(Reason.CORRUPT, "a payload is not valid " + method + " of its declared size", offset);
    }
}
