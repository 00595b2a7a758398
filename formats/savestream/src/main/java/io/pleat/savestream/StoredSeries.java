package io.pleat.savestream;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import io.pleat.savestream.internal.series.SeriesReader;
import java.io.IOException;
import java.io.OutputStream;

/**
 * A series of states that a store keeps. Any state is reached at the same cost, however long the series is. A negative
 * index counts from the end, so -1 is the last. Not thread-safe.
 *
 * <pre>{@code
 * long states = store.read("session", "savestream", content -> new StoredSeries(content, workspace).length());
 * }</pre>
 */
public final class StoredSeries {
    private final Content content;
    private final Workspace workspace;
    private final SeriesReader reader;

    /**
     * What the catalog knows of a state.
     *
     * @param index its place in the series, from 0
     * @param size the size of the state itself
     * @param storedBytes how much it added to the store
     * @param newBlocks how many blocks of 256 bytes were stored with it
     */
    public record Summary(long index, long size, long storedBytes, int newBlocks) {}

    /** Takes the summary of each state. */
    @FunctionalInterface
    public interface Visitor {
        void visit(Summary state) throws IOException;
    }

    private interface PartVisitor {
        void visit(Part part) throws IOException;
    }

    /** Reserves its memory in {@code workspace}, until that is closed. */
    public StoredSeries(Content content, Workspace workspace) {
        this.content = content;
        this.workspace = workspace;
        this.reader = new SeriesReader(content, workspace);
    }

    /** How many states it has. */
    public long length() {
        return content.endItem();
    }

    /** Describes one state, and reads no blob. */
    public Summary describe(long index) throws IOException {
        return summaryOf(partOf(index));
    }

    /** Describes every state, in order, and reads no blob. */
    public void forEach(Visitor visitor) throws IOException {
        forEachPart(content.start(), content.end(), part -> visitor.visit(summaryOf(part)));
    }

    /** Writes one state. If its checksum does not match, nothing is written. */
    public void writeState(long index, OutputStream out) throws IOException {
        reader.open(partOf(index)).transferTo(out);
    }

    /**
     * Writes the states from {@code start} to before {@code end}, as in a Python slice, as a savestream file. Returns
     * how many there are.
     */
    public int trim(long start, long end, OutputStream out, SavestreamOptions options) throws IOException {
        long first = clip(start);
        long limit = clip(end);
        try (SavestreamWriter writer = SavestreamWriter.create(out, options, workspace)) {
            if (first < limit) {
                forEachPart(partOf(first).offset(), partOf(limit - 1).end(), part -> writer.addRaw(reader.open(part)));
            }
            writer.finish();
            return writer.length();
        }
    }

    /** Writes a range of the states end to end. */
    void writeRange(long from, long to, OutputStream out) throws IOException {
        forEachPart(from, to, part -> {
            long start = Math.max(from, part.offset());
            reader.writeRange(part, start - part.offset(), Math.min(to, part.end()) - start, out);
        });
    }

    private void forEachPart(long from, long to, PartVisitor visitor) throws IOException {
        for (long at = from; at < to; ) {
            for (Part part : content.parts(at, to)) {
                visitor.visit(part);
                at = part.end();
            }
        }
    }

    private Part partOf(long index) throws IOException {
        if (index < -length() || index >= length()) {
            throw new FormatException(
                    FormatException.Reason.OUT_OF_RANGE, "there is no state " + index + " among " + length());
        }
        return content.segmentWithItem(index < 0 ? length() + index : index);
    }

    private long clip(long bound) {
        return bound < 0 ? Math.max(0, length() + bound) : Math.min(bound, length());
    }

    private static Summary summaryOf(Part part) throws FormatException {
        return new Summary(part.firstItem(), part.size(), part.data().size(), SeriesReader.newBlocksOf(part));
    }
}
