package io.pleat.store.internal.blobs;

import static io.pleat.store.internal.blobs.PageLayout.PAGE_BYTES;
import static io.pleat.store.internal.blobs.PageLayout.STORED_PAGE_BYTES;

import io.pleat.core.FormatException;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Workers;
import io.pleat.core.store.Blob;
import io.pleat.core.store.BlobId;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One blob's reads. Fetches start small and grow while the reads go on in order, since each one to S3 is slow to start. */
final class PagedBlob implements Blob {
    private static final int MOST_PAGES = 32;
    private static final SpareBuffers BUFFERS = new SpareBuffers(MOST_PAGES);

    /** A read of more than this is not worth caching. */
    private static final int SMALL_READ_BYTES = 4 * PAGE_BYTES;

    private final BlobReader reader;
    private final BlobId id;

    // Only a hint, so threads may race for them.
    private volatile long expectedPage = -1;
    private volatile int lastFetch;

    PagedBlob(BlobReader reader, BlobId id) {
        this.reader = reader;
        this.id = id;
    }

    @Override
    public long size() {
        return id.size();
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        requireWithin(position, length);
        if (length > SMALL_READ_BYTES && PageLayout.pages(position % PAGE_BYTES + length) <= MOST_PAGES) {
            readInOneFetch(position, into, offset, length);
            return;
        }
        if (length > SMALL_READ_BYTES) {
            try (InputStream range = new Range(position, length, MOST_PAGES)) {
                range.readNBytes(into, offset, length);
            }
            return;
        }
        for (int done = 0; done < length; ) {
            long page = (position + done) / PAGE_BYTES;
            int within = (int) ((position + done) % PAGE_BYTES);
            byte[] bytes = reader.cached(id, page);
            if (bytes == null) {
                bytes = load(page, (int) PageLayout.pages(within + length - done));
            }
            int count = Math.min(length - done, PAGE_BYTES - within);
            System.arraycopy(bytes, within, into, offset + done, count);
            done += count;
        }
    }

    @Override
    public InputStream open(long position, long length) {
        return new Range(position, length, 4);
    }

    private void readInOneFetch(long position, byte[] into, int offset, int length) throws IOException {
        int skip = (int) (position % PAGE_BYTES);
        byte[] stored = BUFFERS.take();
        reader.fetch(id, position / PAGE_BYTES, (int) PageLayout.pages((long) skip + length), stored);
        for (int done = 0; done < length; ) {
            int within = (skip + done) % PAGE_BYTES;
            int count = Math.min(length - done, PAGE_BYTES - within);
            System.arraycopy(
                    stored, (skip + done) / PAGE_BYTES * STORED_PAGE_BYTES + within, into, offset + done, count);
            done += count;
        }
        BUFFERS.giveBack(stored);
    }

    /** Caches at least {@code needed} pages, and returns the first. */
    private byte[] load(long first, int needed) throws IOException {
        int wanted = Math.max(needed, first == expectedPage ? Math.min(MOST_PAGES, 2 * lastFetch) : 0);
        int pages = (int) Math.min(wanted, PageLayout.pages(size()) - first);
        byte[] stored = new byte[pages * STORED_PAGE_BYTES];
        reader.fetch(id, first, pages, stored);
        expectedPage = first + pages;
        lastFetch = pages;
        byte[] page = stored;
        for (int i = pages - 1; i >= 0; i--) {
            page = Arrays.copyOfRange(stored, i * STORED_PAGE_BYTES, i * STORED_PAGE_BYTES + PAGE_BYTES);
            reader.keep(id, first + i, page);
        }
        return page;
    }

    private void requireWithin(long position, long length) throws FormatException {
        if (position < 0 || length < 0 || position > size() - length) {
            throw BlobReader.damage(id, "has " + size() + " bytes, and not " + length + " at " + position);
        }
    }

    /** Two buffers take turns: one is read while the other is fetched. */
    private final class Range extends BulkInputStream {
        private final long end;
        private long position;
        private int fetchPages;
        private byte[] current = new byte[0];
        private long currentPage;
        private long nextPage;
        private int nextPages;
        private @Nullable Future<byte[]> next;

        Range(long position, long length, int firstFetchPages) {
            this.position = position;
            this.end = position + length;
            this.fetchPages = firstFetchPages;
            this.nextPage = position / PAGE_BYTES;
        }

        @Override
        protected int readSome(byte[] bytes, int offset, int length) throws IOException {
            requireWithin(position, end - position);
            if (position == end) {
                return -1;
            }
            int done = 0;
            if (position / PAGE_BYTES == nextPage) {
                advance();
            }
            while (done < length && position < end && position / PAGE_BYTES < nextPage) {
                int within = (int) (position % PAGE_BYTES);
                int count = (int) Math.min(Math.min(length - done, PAGE_BYTES - within), end - position);
                int from = (int) (position / PAGE_BYTES - currentPage) * STORED_PAGE_BYTES + within;
                System.arraycopy(current, from, bytes, offset + done, count);
                position += count;
                done += count;
            }
            return done;
        }

        @Override
        public void close() {
            if (next != null) {
                next.cancel(false);
            }
        }

        private void advance() throws IOException {
            byte[] spare = current;
            if (next == null) {
                current = planFetch(new byte[0]);
                reader.fetch(id, nextPage, nextPages, current);
            } else {
                current = Workers.await(next);
            }
            currentPage = nextPage;
            nextPage += nextPages;
            byte[] into = planFetch(spare);
            next = nextPages == 0 ? null : reader.fetchLater(id, nextPage, nextPages, into);
        }

        /** Decides how many pages come next, and returns a buffer for them. */
        private byte[] planFetch(byte[] spare) {
            nextPages = (int) Math.min(fetchPages, PageLayout.pages(end) - nextPage);
            fetchPages = Math.min(MOST_PAGES, 2 * fetchPages);
            return spare.length >= nextPages * STORED_PAGE_BYTES ? spare : new byte[nextPages * STORED_PAGE_BYTES];
        }
    }
}
