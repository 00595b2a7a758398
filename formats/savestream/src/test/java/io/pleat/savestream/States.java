package io.pleat.savestream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/** Builds states, and takes them through the library. */
final class States {
    static final SavestreamOptions BARE = SavestreamOptions.DEFAULT.withBare(true);
    static final SavestreamOptions PLAIN = BARE.withPlain(true);

    private States() {}

    /** A state as v86 lays it out. */
    static byte[] of(String stateJson, byte[]... regions) {
        StringJoiner infos = new StringJoiner(",");
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        for (byte[] region : regions) {
            infos.add("{\"offset\":" + buffer.size() + ",\"length\":" + region.length + "}");
            buffer.writeBytes(region);
            buffer.writeBytes(new byte[-region.length & 3]);
        }
        return raw("{\"buffer_infos\":[" + infos + "],\"state\":" + stateJson + "}", buffer.toByteArray());
    }

    static byte[] raw(String info, byte[] buffer) {
        byte[] text = info.getBytes(UTF_8);
        int start = (16 + text.length + 3) & ~3;
        ByteBuffer state = ByteBuffer.allocate(start + buffer.length).order(ByteOrder.LITTLE_ENDIAN);
        return state.putInt(0x86768676)
                .putInt(6)
                .putInt(state.capacity())
                .putInt(text.length)
                .put(text)
                .put(start, buffer)
                .array();
    }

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
            states.add(of(json(random, 3), regions));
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
