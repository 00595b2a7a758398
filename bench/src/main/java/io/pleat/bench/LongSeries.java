package io.pleat.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/**
 * Any number of distinct states, made from a few real ones. It goes through those forth and back, and each step also
 * overwrites pages of memory for good, with bytes that no state has had. So, as in a long session, the blocks of a late
 * state stem from all states before it.
 */
final class LongSeries {
    static final int PAGES_PER_STATE = 256;

    private static final int PAGE_BYTES = 4096;
    private static final int HEADER_BYTES = 16;
    private static final Pattern REGION = Pattern.compile("\"offset\":(\\d+),\"length\":(\\d+)");

    private final List<Path> real;
    private final byte[] source;
    private final byte[] state;

    private record Region(int start, int pages) {}

    LongSeries(List<Path> real) throws IOException {
        this.real = real;
        this.source = Files.readAllBytes(real.get(0));
        long largest = 0;
        for (Path file : real) {
            largest = Math.max(largest, Files.size(file));
        }
        this.state = new byte[Math.toIntExact(largest)];
    }

    /** The bytes are good until the next call. */
    ByteArrayInputStream state(int index) throws IOException {
        int turn = index % (2 * real.size() - 2);
        int size;
        try (InputStream in = Files.newInputStream(real.get(Math.min(turn, 2 * real.size() - 2 - turn)))) {
            size = in.readNBytes(state, 0, state.length);
        }
        Region from = memoryOf(source);
        Region to = memoryOf(state);
        SplittableRandom random = new SplittableRandom(1);
        for (int page = 0; page < index * PAGES_PER_STATE; page++) {
            int at = to.start + PAGE_BYTES * (random.nextInt(from.pages) % to.pages);
            System.arraycopy(source, from.start + PAGE_BYTES * random.nextInt(from.pages), state, at, PAGE_BYTES);
            for (int block = 0; block < PAGE_BYTES; block += 256) {
                ByteBuffer.wrap(state).putInt(at + block, random.nextInt());
            }
        }
        return new ByteArrayInputStream(state, 0, size);
    }

    /** The first {@code count} states, end to end. */
    InputStream first(int count) {
        return new BulkInputStream() {
            private InputStream current = InputStream.nullInputStream();
            private int next;

            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                if (current.available() == 0 && next < count) {
                    current = state(next++);
                }
                return current.read(bytes, offset, length);
            }
        };
    }

    /** The largest region. */
    private static Region memoryOf(byte[] state) {
        int infoBytes = Bytes.getInt(state, HEADER_BYTES - Integer.BYTES);
        int bufferStart = (HEADER_BYTES + infoBytes + 3) & ~3;
        return REGION.matcher(new String(state, HEADER_BYTES, infoBytes, UTF_8))
                .results()
                .map(found -> new Region(
                        bufferStart + Integer.parseInt(found.group(1)), Integer.parseInt(found.group(2)) / PAGE_BYTES))
                .max(Comparator.comparingInt(Region::pages))
                .orElseThrow();
    }
}
