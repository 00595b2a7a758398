package io.pleat.core.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded inputs, fixtures, and streams that split their bytes awkwardly. */
public final class Data {
    private Data() {}

    public static byte[] random(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    /** Noise, runs, text and repeats from near and far, mixed. */
    public static byte[] mixed(long seed, int length) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = new byte[length];
        for (int at = 0; at < length; ) {
            int end =
                    Math.min(length, at + 1 + random.nextInt(1 << random.nextInt(1, random.nextInt(40) == 0 ? 18 : 9)));
            int kind = at == 0 ? 0 : random.nextInt(6);
            int distance = at == 0 ? 0 : 1 + random.nextInt(Math.min(at, 1 << random.nextInt(1, 24)));
            for (; at < end; at++) {
                bytes[at] = switch (kind) {
                    case 0 -> (byte) random.nextInt();
                    case 1 -> 0;
                    case 2 -> (byte) "ab \n".charAt(random.nextInt(4));
                    default -> bytes[at - distance];
                };
            }
        }
        return bytes;
    }

    public static List<byte[]> logLines(long seed, int count) {
        SplittableRandom random = new SplittableRandom(seed);
        List<byte[]> lines = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String line = "%d INFO GET /orders/%d status=%d took=%dms\n"
                    .formatted(1_700_000_000L + i, random.nextInt(500), 200 + random.nextInt(3), random.nextInt(90));
            lines.add(line.getBytes(UTF_8));
        }
        return lines;
    }

    public static byte[] join(List<byte[]> parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        parts.forEach(out::writeBytes);
        return out.toByteArray();
    }

    public static byte[] join(byte[]... parts) {
        return join(List.of(parts));
    }

    public static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    /** A file from the running module's test resources. */
    public static byte[] fixture(String name) throws IOException {
        try (InputStream in = Data.class.getResourceAsStream("/" + name)) {
            return requireNonNull(in, name).readAllBytes();
        }
    }

    /** A file from a format's test resources, for the tests of other modules. */
    public static byte[] vector(String format, String name) throws IOException {
        return Files.readAllBytes(
                Path.of(System.getProperty("pleat.root"), "formats", format, "src/test/resources", name));
    }

    /** A path in the corpus of real data. Skips the test if it is absent. */
    public static Path corpus(String name) {
        Path path = Path.of(System.getProperty("pleat.corpus", "corpus"), name);
        assumeTrue(Files.exists(path), "no real data at " + path + "; run scripts/fetch-corpus to get it");
        return path;
    }

    public static InputStream stream(byte[] bytes) {
        return new ByteArrayInputStream(bytes);
    }

    /** Gives from one to {@code most} bytes a read. */
    public static InputStream chopped(byte[] bytes, long seed, int most) {
        SplittableRandom random = new SplittableRandom(seed);
        return new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, 1 + random.nextInt(most)));
            }

            @Override
            public int readNBytes(byte[] into, int offset, int length) {
                return Math.max(0, super.read(into, offset, length));
            }
        };
    }

    public static boolean startsWith(byte[] whole, byte[] prefix) {
        return prefix.length <= whole.length && Arrays.equals(whole, 0, prefix.length, prefix, 0, prefix.length);
    }
}
