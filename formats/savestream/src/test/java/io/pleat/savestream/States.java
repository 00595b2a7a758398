package io.pleat.savestream;

import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import io.pleat.savestream.samples.SampleStates;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/** Builds series of states, and takes them through the library. */
final class States {
    static final SavestreamOptions BARE = SavestreamOptions.DEFAULT.withBare(true);
    static final SavestreamOptions PLAIN = BARE.withPlain(true);

    private States() {}

    /** States whose regions and info grow, shrink, appear and vanish. */
    static List<byte[]> series(long seed, int count, int size) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] memory = Data.mixed(seed, size + 1);
        List<byte[]> states = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            memory[random.nextInt(memory.length)]++;
            byte[][] regions = new byte[random.nextInt(1, 4)][];
            Arrays.setAll(
                    regions,
                    n -> Arrays.copyOf(memory, n == 0 ? size : random.nextInt(3) * random.nextInt(size / 4 + 1)));
            states.add(SampleStates.of(json(random, 3), regions));
        }
        return states;
    }

    private static String json(SplittableRandom random, int depth) {
        String[] scalars = {"0", "1", "false", "true", "null", "0.3", "1e-7", "\"é\\n\"", "\"\\ud800\"", "-5"};
        int kind = depth == 0 ? 0 : random.nextInt(4);
        if (kind == 0) {
            return scalars[random.nextInt(scalars.length)];
        }
        StringJoiner parts = kind == 1 ? new StringJoiner(",", "{", "}") : new StringJoiner(",", "[", "]");
        for (String name : List.of("a", "", "b.c", "7")) {
            if (random.nextBoolean()) {
                parts.add((kind == 1 ? "\"" + name + "\":" : "") + json(random, depth - 1));
            }
        }
        return parts.toString();
    }

    static List<byte[]> fixtures(String prefix, int count) throws IOException {
        List<byte[]> states = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            states.add(Data.fixture(prefix + "-" + i + ".bin"));
        }
        return states;
    }

    static byte[] encode(List<byte[]> states, SavestreamOptions options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace();
                SavestreamWriter writer = SavestreamWriter.create(out, options, workspace)) {
            for (byte[] state : states) {
                writer.add(Data.stream(state));
            }
            writer.finish();
        }
        return out.toByteArray();
    }

    static SavestreamReader reader(byte[] savestream) throws IOException {
        return new SavestreamReader(Data.stream(savestream), new Workspace());
    }

    static List<byte[]> decode(byte[] savestream) throws IOException {
        List<byte[]> states = new ArrayList<>();
        try (SavestreamReader reader = reader(savestream)) {
            for (State state; (state = reader.next()) != null; ) {
                states.add(state.open().readAllBytes());
            }
        }
        return states;
    }
}
