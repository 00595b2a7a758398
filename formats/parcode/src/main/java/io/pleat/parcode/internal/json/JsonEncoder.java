package io.pleat.parcode.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.XxHash64;
import io.pleat.parcode.Compression;
import io.pleat.parcode.internal.chunks.BucketSorter;
import io.pleat.parcode.internal.chunks.Buffer;
import io.pleat.parcode.internal.chunks.ChunkAddress;
import io.pleat.parcode.internal.chunks.TreeWriter;
import io.pleat.parcode.internal.values.JsonText;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a JSON document in the {@link JsonLayout}. Its text gathers in one buffer. An array or object that stays small
 * is left there as text; one that outgrows a shard, at any depth, sends its items off as it goes.
 */
public final class JsonEncoder {
    private static final int BUCKET_BYTES = 8 << 10;

    private final JsonParser parser;
    private final TreeWriter writer;
    private final Compression compression;
    private final Workspace workspace;
    private final Buffer text;
    private final Allowance listMemory;
    private final Deque<Open> open = new ArrayDeque<>();

    /** Where each item ends that an open container still has in the buffer. */
    private int[] itemEnds = new int[256];

    private int itemCount;
    private long shardsListed;
    private long jsonBytes;

    /** An array or object that has not ended. */
    private final class Open {
        final int start = text.size;
        final int firstItem = itemCount;

        @Nullable
        Sharded sharded;
    }

    private final class Sharded {
        final List<ChunkAddress> holes = new ArrayList<>();
        final List<ChunkAddress> shards = new ArrayList<>();
        final Buffer counts = new Buffer(workspace);
        final BucketSorter names = new BucketSorter(workspace);
        long items;
    }

    public JsonEncoder(JsonParser parser, TreeWriter writer, Compression compression, Workspace workspace) {
        this.parser = parser;
        this.writer = writer;
        this.compression = compression;
        this.workspace = workspace;
        this.text = new Buffer(workspace);
        this.listMemory = new Allowance(workspace, "the list of shards");
    }

    /** Returns the root. */
    public ChunkAddress encode() throws IOException {
        ChunkAddress signature = writer.write(JsonLayout.SIGNATURE.clone(), Compression.NONE, List.of());
        ChunkAddress hole = null;
        for (JsonToken token = parser.currentToken(); ; token = parser.nextToken()) {
            if (token.isStructStart()) {
                open.push(new Open());
                text.put(token == JsonToken.START_ARRAY ? '[' : '{');
            } else if (token == JsonToken.FIELD_NAME) {
                putScalar(token);
                text.put(':');
            } else {
                hole = token.isStructEnd() ? close(open.pop()) : putScalar(token);
                if (open.isEmpty()) {
                    break;
                }
                endItem(open.element(), hole);
            }
        }
        text.put('\n');
        jsonBytes += text.size - (hole == null ? 0 : 1);
        ChunkAddress shard =
                writer.write(JsonLayout.seal(text, 0), compression, hole == null ? List.of() : List.of(hole));
        text.put(JsonLayout.SIGNATURE);
        text.putFixed(jsonBytes, Long.BYTES);
        return writer.write(text.cut(0), Compression.NONE, List.of(signature, shard));
    }

    private @Nullable ChunkAddress putScalar(JsonToken token) throws IOException {
        char[] chars = parser.getTextCharacters();
        if (token == JsonToken.VALUE_STRING || token == JsonToken.FIELD_NAME) {
            JsonText.putString(text, chars, parser.getTextOffset(), parser.getTextLength());
        } else {
            text.putUtf8(chars, parser.getTextOffset(), parser.getTextLength());
        }
        return null;
    }

    private void endItem(Open container, @Nullable ChunkAddress hole) throws IOException {
        if (itemCount == itemEnds.length) {
            itemEnds = Arrays.copyOf(itemEnds, 2 * itemCount);
        }
        itemEnds[itemCount++] = text.size;
        text.put(',');
        if (hole != null) {
            sharded(container).holes.add(hole);
        }
        // A hole counts as some text, or a shard of nothing else could have thousands of children.
        int holes = container.sharded == null ? 0 : container.sharded.holes.size();
        if (text.size - container.start + 128 * holes >= JsonLayout.SHARD_BYTES) {
            writeShard(container);
        }
    }

    /** Ends a container's text. If it has been sharded, leaves a hole in its place and returns what fills it. */
    private @Nullable ChunkAddress close(Open container) throws IOException {
        byte bracket = text.bytes[container.start];
        Sharded sharded = container.sharded;
        if (sharded == null) {
            text.size -= itemCount > container.firstItem ? 1 : 0;
            text.put(bracket == '[' ? ']' : '}');
            itemCount = container.firstItem;
            return null;
        }
        if (itemCount > container.firstItem) {
            writeShard(container);
        }
        try (Buffer counts = sharded.counts;
                BucketSorter names = sharded.names) {
            shardsListed -= sharded.shards.size();
            if (bracket == '{') {
                sharded.shards.add(writeIndex(names));
            }
            text.put(counts.bytes, 0, counts.size);
        }
        ChunkAddress node = writer.write(text.cut(container.start), Compression.NONE, sharded.shards);
        text.put(JsonLayout.HOLE);
        // Its opening bracket. The closing one takes the place of its last line feed.
        jsonBytes++;
        return node;
    }

    private void writeShard(Open container) throws IOException {
        Sharded sharded = sharded(container);
        int start = container.start + 1;
        byte[] number = new byte[Integer.BYTES];
        Bytes.putInt(number, 0, sharded.shards.size());
        for (int i = container.firstItem, from = start; i < itemCount; from = itemEnds[i++] + 1) {
            text.bytes[itemEnds[i]] = '\n';
            if (text.bytes[container.start] == '{') {
                sharded.names.add(
                        XxHash64.of(text.bytes, from, JsonShard.nameEnd(text.bytes, from, itemEnds[i]) - from),
                        number,
                        0,
                        number.length);
            }
        }
        sharded.items += itemCount - container.firstItem;
        itemCount = container.firstItem;
        jsonBytes += text.size - start - sharded.holes.size();
        listMemory.cover(64 * ++shardsListed);
        sharded.counts.putFixed(sharded.items, Long.BYTES);
        sharded.shards.add(writer.write(JsonLayout.seal(text, start), compression, sharded.holes));
        sharded.holes.clear();
    }

    private ChunkAddress writeIndex(BucketSorter names) throws IOException {
        ChunkAddress[] buckets = new ChunkAddress[names.bucketsFor(BUCKET_BYTES)];
        listMemory.cover(64 * (shardsListed + buckets.length));
        try (Buffer entries = new Buffer(workspace)) {
            names.drain(buckets.length, (bucket, records, starts, from, to) -> {
                for (int i = from; i < to; i++) {
                    entries.putFixed(BucketSorter.hash(records, starts[i]) >>> Integer.SIZE, Integer.BYTES);
                    entries.put(records, starts[i] + BucketSorter.HEADER_BYTES, Integer.BYTES);
                }
                buckets[bucket] = writer.write(JsonLayout.seal(entries, 0), Compression.NONE, List.of());
            });
        }
        return writer.write(new byte[0], Compression.NONE, Arrays.asList(buckets));
    }

    private Sharded sharded(Open container) {
        if (container.sharded == null) {
            container.sharded = new Sharded();
        }
        return container.sharded;
    }
}
