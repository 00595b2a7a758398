package io.pleat.savestream;

import io.pleat.core.Level;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/** A name's real content, each of whose blobs passes through {@code change} as it is opened. */
record ChangedContent(Content real, UnaryOperator<Blob> change) implements Content {
    @Override
    public long start() {
        return real.start();
    }

    @Override
    public long end() {
        return real.end();
    }

    @Override
    public long firstItem() {
        return real.firstItem();
    }

    @Override
    public long endItem() {
        return real.endItem();
    }

    @Override
    public Level level() {
        return real.level();
    }

    @Override
    public OptionalLong journalStart() throws IOException {
        return real.journalStart();
    }

    @Override
    public List<Part> parts(long from, long to) throws IOException {
        return real.parts(from, to).stream().map(this::changed).toList();
    }

    @Override
    public Part segmentWithItem(long item) throws IOException {
        return changed(real.segmentWithItem(item));
    }

    @Override
    public Blob open(BlobId blob) {
        return change.apply(real.open(blob));
    }

    private Part changed(Part part) {
        return new Part(
                part.offset(), part.size(), part.firstItem(), part.items(), change.apply(part.data()), part.segment());
    }

    /** Has these bits of one byte flipped, or with no bits, ends before that byte. */
    record ChangedBlob(Blob real, int fromEnd, int bits) implements Blob {
        @Override
        public long size() {
            return bits == 0 ? Math.max(0, real.size() - fromEnd) : real.size();
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            real.read(position, into, offset, length);
            long at = real.size() - fromEnd - position;
            if (at >= 0 && at < length) {
                into[offset + (int) at] ^= (byte) bits;
            }
        }

        @Override
        public InputStream open(long position, long length) {
            throw new UnsupportedOperationException();
        }
    }
}
