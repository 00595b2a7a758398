package io.pleat.spritefs.internal.records;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import com.github.luben.zstd.ZstdException;
import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Level;
import io.pleat.core.LimitException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.compression.ZstdFrames;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * zstd for one stream's bodies, with the dictionaries that it has defined. A dictionary record's body is a record
 * type and a zstd dictionary. A frame names its dictionary by id, so older ones stay usable after retraining.
 */
public final class Dictionaries implements Closeable {
    public static final int MOST_SAMPLE_BYTES = 1 << 20;

    private static final int MOST_TRAINED_BYTES = 32 << 10;
    private static final int FEWEST_SAMPLES = 16;

    /** Below this, a frame's own header takes all that could be saved. */
    private static final int SMALLEST_WORTH_TRYING = 24;

    private final int level;
    private final Workspace workspace;
    private final Map<Long, ZstdDictDecompress> byId = new HashMap<>();
    private final Map<Integer, byte[]> latest = new HashMap<>();
    private final Map<Integer, ZstdCompressCtx> compressors = new HashMap<>();
    private final List<ZstdDictCompress> loaded = new ArrayList<>();
    private @Nullable ZstdDecompressCtx decompressor;
    private long reserved;

    Dictionaries(Level level, Workspace workspace) {
        this.level = ZstdFrames.levelOf(level);
        this.workspace = workspace;
    }

    /** Returns the body of a dictionary record, or nothing if the samples are too few or too alike to learn from. */
    public static Optional<byte[]> train(int recordType, List<byte[]> samples) {
        long total = samples.stream().mapToLong(sample -> sample.length).sum();
        byte[] dictionary = new byte[(int) Math.min(MOST_TRAINED_BYTES, total / 12)];
        if (samples.size() < FEWEST_SAMPLES || dictionary.length < 256) {
            return Optional.empty();
        }
        long size = Zstd.trainFromBuffer(samples.toArray(byte[][]::new), dictionary);
        return Zstd.isError(size)
                ? Optional.empty()
                : Optional.of(ByteBuffer.allocate(1 + (int) size)
                        .put((byte) recordType)
                        .put(dictionary, 0, (int) size)
                        .array());
    }

    /** As many bodies as training has use for, and of a large one only its start. */
    public static List<byte[]> samplesOf(List<byte[]> bodies) {
        List<byte[]> samples = new ArrayList<>();
        for (int i = 0, total = 0; i < bodies.size() && total < MOST_SAMPLE_BYTES; i++) {
            samples.add(Arrays.copyOf(bodies.get(i), Math.min(bodies.get(i).length, MOST_TRAINED_BYTES / 2)));
            total += samples.get(i).length;
        }
        return samples;
    }

    /** Takes the body of a dictionary record. */
    void define(byte[] body) throws IOException {
        byte[] dictionary = Arrays.copyOfRange(body, Math.min(1, body.length), body.length);
        long id = dictionary.length == 0 ? 0 : Zstd.getDictIdFromDict(dictionary);
        if (id == 0) {
            throw new FormatException(Reason.CORRUPT, "it is not a zstd dictionary");
        }
        long bytes = 2L * dictionary.length + (32 << 10);
        workspace.reserve(bytes, "dictionaries");
        reserved += bytes;
        try {
            Optional.ofNullable(byId.put(id, new ZstdDictDecompress(dictionary)))
                    .ifPresent(ZstdDictDecompress::close);
        } catch (IllegalStateException e) {
            throw new FormatException(Reason.CORRUPT, "its zstd dictionary is damaged");
        }
        latest.put(body[0] & 0xff, dictionary);
        Optional.ofNullable(compressors.remove(body[0] & 0xff)).ifPresent(ZstdCompressCtx::close);
    }

    byte[] compress(int recordType, byte[] body) {
        return compressors
                .computeIfAbsent(latest.containsKey(recordType) ? recordType : -1, this::compressor)
                .compress(body);
    }

    /** Returns the frame if it is smaller than the body, and else null. */
    byte @Nullable [] compressIfSmaller(int recordType, byte[] body) {
        byte[] frame = body.length < SMALLEST_WORTH_TRYING ? body : compress(recordType, body);
        return frame.length < body.length ? frame : null;
    }

    byte[] decompress(byte[] frame, Workspace budget) throws IOException {
        long id = frame.length == 0 ? 0 : Zstd.getDictIdFromFrame(frame);
        ZstdDictDecompress dictionary = byId.get(id);
        if (id != 0 && dictionary == null) {
            throw new FormatException(
                    Reason.CORRUPT, "it needs dictionary " + id + ", which the stream has not defined");
        }
        long declared = frame.length == 0 ? -2 : Zstd.getFrameContentSize(frame);
        if (declared > Header.MAX_BODY_BYTES) {
            throw new LimitException("bytes in one body", declared, Header.MAX_BODY_BYTES);
        }
        if (decompressor == null) {
            decompressor = new ZstdDecompressCtx();
        }
        Allowance memory =
                new Allowance(budget, declared < 0 ? "a record's body" : "a record of " + declared + " bytes");
        try {
            decompressor.reset();
            if (dictionary != null) {
                decompressor.loadDict(dictionary);
            }
            // A frame need not declare its size. Then the room is doubled until it is enough.
            for (long room = declared >= 0 ? declared : 4096; ; room *= 2) {
                memory.cover(2 * room);
                try {
                    return decompressor.decompress(frame, (int) room);
                } catch (ZstdException e) {
                    if (declared != -1
                            || room >= Header.MAX_BODY_BYTES
                            || Math.abs(e.getErrorCode()) != Zstd.errDstSizeTooSmall()) {
                        throw new FormatException(
                                Reason.CORRUPT, "its zstd frame is damaged or too large: " + e.getMessage());
                    }
                }
            }
        } finally {
            memory.release();
        }
    }

    @Override
    public void close() {
        compressors.values().forEach(ZstdCompressCtx::close);
        if (decompressor != null) {
            decompressor.close();
        }
        loaded.forEach(ZstdDictCompress::close);
        byId.values().forEach(ZstdDictDecompress::close);
        workspace.release(reserved);
        reserved = 0;
    }

    private ZstdCompressCtx compressor(int recordType) {
        ZstdCompressCtx context = new ZstdCompressCtx().setLevel(level);
        byte[] dictionary = latest.get(recordType);
        if (dictionary != null) {
            loaded.add(new ZstdDictCompress(dictionary, level));
            context.loadDict(loaded.get(loaded.size() - 1));
        }
        return context;
    }
}
