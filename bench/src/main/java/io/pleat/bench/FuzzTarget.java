package io.pleat.bench;

import static java.util.Objects.requireNonNull;

import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.LimitException;
import io.pleat.core.MemoryPool;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.dedup.DedupFormat;
import io.pleat.logstream.LogstreamFormat;
import io.pleat.parcode.ParcodeFormat;
import io.pleat.parcode.Schema;
import io.pleat.savestream.SavestreamFormat;
import io.pleat.spritefs.JsonLines;
import io.pleat.spritefs.RecordReader;
import io.pleat.spritefs.SpritefsFormat;
import io.pleat.spritefs.StreamKind;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;

/**
 * What {@code bench/fuzz} gives to Jazzer. A parser may refuse its input with a {@link FormatException}, and nothing
 * else.
 */
public final class FuzzTarget {
    private static final int MOST_OUTPUT = 16 << 20;
    private static final String PARSER = System.getProperty("pleat.parser", "");
    private static final Map<String, Format> FORMATS = Map.of(
            "logstream",
            new LogstreamFormat(),
            "savestream",
            new SavestreamFormat(),
            "dedup",
            new DedupFormat(),
            "parcode",
            new ParcodeFormat(),
            "spritefs",
            new SpritefsFormat());

    private FuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        InputStream in = new ByteArrayInputStream(data);
        try (Workspace workspace = new Workspace(new MemoryPool(128 << 20))) {
            switch (PARSER) {
                case "schema" -> Schema.parse(in, "World");
                case "json" -> new ParcodeFormat().compress(in, bounded(), new Options(Level.FAST, true), workspace);
                case "states" ->
                    new SavestreamFormat().compress(in, bounded(), new Options(Level.FAST, true), workspace);
                case "lines" -> JsonLines.load(in, StreamKind.FORWARD, null, bounded(), workspace);
                case "records" -> {
                    try (RecordReader records = new RecordReader(in, StreamKind.FORWARD, null, workspace)) {
                        JsonLines.dump(records, bounded());
                    }
                }
                default -> {
                    Format format = requireNonNull(FORMATS.get(PARSER), PARSER);
                    format.decompress(in, bounded(), workspace);
                    format.inspect(new ByteArrayInputStream(data), workspace);
                }
            }
        } catch (FormatException refused) {
            // The right answer to bad input.
        }
    }

    /** A few valid bytes can stand for gigabytes, which would only slow the search. */
    private static OutputStream bounded() {
        return new OutputStream() {
            private long size;

            @Override
            public void write(int value) {}

            @Override
            public void write(byte[] bytes, int offset, int length) throws LimitException {
                size += length;
                if (size > MOST_OUTPUT) {
                    throw new LimitException("bytes of output", size, MOST_OUTPUT);
                }
            }
        };
    }
}
