package io.pleat.bench;

import io.kaitai.struct.ByteBufferKaitaiStream;
import io.kaitai.struct.KaitaiStream;
import io.pleat.bench.measure.Workloads;
import io.pleat.core.Workspace;
import io.pleat.spritefs.RecordReader;
import io.pleat.spritefs.SpriteRecord;
import io.pleat.spritefs.StreamKind;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Parses the stream that {@link RecordsSuite} has left in {@link #FOLDER}, beside the parser that it has generated
 * there.
 */
@State(Scope.Benchmark)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
public class RecordsBenchmark {
    static final Path FOLDER = Workloads.FOLDER.resolve("kaitai");
    static final Path STREAM = FOLDER.resolve("keystrokes.fwd");

    private final byte[] stream;
    private final Constructor<?> generated;

    public RecordsBenchmark() {
        try {
            stream = Files.readAllBytes(STREAM);
            generated = new URLClassLoader(new URL[] {FOLDER.toUri().toURL()})
                    .loadClass("Spritefs")
                    .getConstructor(KaitaiStream.class, boolean.class);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    @Benchmark
    public Object kaitai() throws ReflectiveOperationException {
        return generated.newInstance(new ByteBufferKaitaiStream(stream), false);
    }

    @Benchmark
    public void pleat(Blackhole sink) throws IOException {
        try (Workspace workspace = new Workspace();
                RecordReader reader =
                        new RecordReader(new ByteArrayInputStream(stream), StreamKind.FORWARD, null, workspace)) {
            for (SpriteRecord record; (record = reader.next()) != null; ) {
                sink.consume(record);
            }
        }
    }
}
