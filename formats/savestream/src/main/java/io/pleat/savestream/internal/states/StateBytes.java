package io.pleat.savestream.internal.states;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.savestream.internal.info.Json;
import io.pleat.savestream.internal.states.Layout.Region;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The bytes of a state, from its frame and its blocks. */
public final class StateBytes extends BulkInputStream {
    /** A stretch of the state, and what fills it. Whatever no piece covers is zeros. */
    private record Piece(long start, long end, Source source) {}

    private interface Source {
        void copy(long from, byte[] into, int offset, int length) throws IOException;
    }

    private final AlignedBuffer buffer;
    private final long size;
    private final List<Piece> pieces = new ArrayList<>();
    private int current;
    private long position;

    public StateBytes(Frame frame, byte[] info, AlignedBuffer buffer) throws IOException {
        this.buffer = buffer;
        this.size = Layout.totalBytes(frame.header);
        if (info.length != Layout.infoBytes(frame.header)) {
            throw new FormatException(
                    Reason.CORRUPT,
                    "its info has " + info.length + " bytes where its header says " + Layout.infoBytes(frame.header)
                            + "; its writer may have lost a change or the spacing");
        }
        Layout.checkLengths(frame.header);
        addLiteral(0, frame.header);
        addLiteral(Layout.HEADER_BYTES, info);
        addRegions(Layout.regions(frame.header, Json.parse(info, "the info")));
        long end = pieces.stream().mapToLong(Piece::end).max().orElseThrow();
        if (frame.gaps != null) {
            for (Map.Entry<Long, byte[]> gap : frame.gaps.entrySet()) {
                addLiteral(gap.getKey(), gap.getValue());
            }
        } else if (size - end >= Layout.ALIGNMENT) {
            throw new FormatException(Reason.CORRUPT, "its header says " + size + " bytes, and it holds only " + end);
        }
        pieces.sort(Comparator.comparingLong(Piece::start));
    }

    /** It reads none of what it passes. */
    @Override
    public long skip(long count) {
        long passed = Math.max(0, Math.min(count, size - position));
        position += passed;
        return passed;
    }

    @Override
    protected int readSome(byte[] into, int offset, int length) throws IOException {
        if (position == size) {
            return -1;
        }
        while (current < pieces.size() && pieces.get(current).end <= position) {
            current++;
        }
        Piece piece = current < pieces.size() ? pieces.get(current) : null;
        int count;
        if (piece != null && piece.start <= position) {
            count = (int) Math.min(length, piece.end - position);
            piece.source.copy(position - piece.start, into, offset, count);
        } else {
            count = (int) Math.min(length, (piece == null ? size : piece.start) - position);
            Arrays.fill(into, offset, offset + count, (byte) 0);
        }
        position += count;
        return count;
    }

    private void addLiteral(long start, byte[] bytes) throws FormatException {
        if (start < 0 || start > size - bytes.length) {
            throw new FormatException(Reason.CORRUPT, "a gap lies outside the state");
        }
        pieces.add(new Piece(
                start,
                start + bytes.length,
                (from, into, offset, length) -> System.arraycopy(bytes, (int) from, into, offset, length)));
    }

    private void addRegions(List<Region> regions) throws IOException {
        int unit = paddingUnit(regions);
        long aligned = 0;
        for (Region region : regions) {
            long base = aligned;
            pieces.add(new Piece(
                    region.start(),
                    region.end(),
                    (from, into, offset, length) -> buffer.read(base + from, into, offset, length)));
            aligned += Layout.roundUp(region.length(), unit);
        }
    }

    /** Real files pad each region to a block, and the specification to a superblock. Nothing says which was used. */
    private int paddingUnit(List<Region> regions) throws IOException {
        boolean realFits = superblocksNeeded(regions, Pages.BLOCK_BYTES) == buffer.superblocks();
        boolean specifiedFits = superblocksNeeded(regions, Pages.SUPERBLOCK_BYTES) == buffer.superblocks();
        if (!realFits && !specifiedFits) {
            throw new FormatException(
                    Reason.CORRUPT,
                    "it lists " + buffer.superblocks() + " superblocks, and its regions need "
                            + superblocksNeeded(regions, Pages.BLOCK_BYTES));
        }
        boolean specified = !realFits
                || (specifiedFits
                        && !isPaddingZero(regions, Pages.BLOCK_BYTES)
                        && isPaddingZero(regions, Pages.SUPERBLOCK_BYTES));
        return specified ? Pages.SUPERBLOCK_BYTES : Pages.BLOCK_BYTES;
    }

    private static long superblocksNeeded(List<Region> regions, int unit) {
        long aligned = 0;
        for (Region region : regions) {
            aligned += Layout.roundUp(region.length(), unit);
        }
        return Layout.roundUp(aligned, Pages.SUPERBLOCK_BYTES) / Pages.SUPERBLOCK_BYTES;
    }

    private boolean isPaddingZero(List<Region> regions, int unit) throws IOException {
        long aligned = 0;
        for (Region region : regions) {
            long end = aligned + region.length();
            aligned += Layout.roundUp(region.length(), unit);
            if (!isZero(end, aligned)) {
                return false;
            }
        }
        return isZero(aligned, Layout.roundUp(aligned, Pages.SUPERBLOCK_BYTES));
    }

    private boolean isZero(long from, long to) throws IOException {
        byte[] bytes = new byte[(int) (to - from)];
        buffer.read(from, bytes, 0, bytes.length);
        return Arrays.equals(bytes, new byte[bytes.length]);
    }
}
