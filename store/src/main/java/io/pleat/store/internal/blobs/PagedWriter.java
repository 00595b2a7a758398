package io.pleat.store.internal.blobs;

import io.pleat.core.store.BlobId;
import io.pleat.core.store.BlobWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;

/** Writes a blob in {@link PageLayout}. */
public final class PagedWriter extends BlobWriter {
    private static final int PAGES_AT_ONCE = 8;
    private static final SpareBuffers BUFFERS = new SpareBuffers(PAGES_AT_ONCE);

    private final BlobId key;
    private final Blobs.Upload upload;
    private final Listener listener;
    private final ByteBuffer buffer = ByteBuffer.wrap(BUFFERS.take());
    private int inPage;
    private long size;
    private boolean usable = true;
    private boolean closed;

    /** Hears that a blob is durable. */
    public interface Listener {
        void finished(BlobId blob) throws IOException;
    }

    public PagedWriter(String key, Blobs.Upload upload, Listener listener) {
        this.key = BlobId.of(key, 0);
        this.upload = upload;
        this.listener = listener;
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        begin();
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, PageLayout.PAGE_BYTES - inPage);
            buffer.put(bytes, offset + done, count);
            inPage += count;
            size += count;
            done += count;
            if (inPage == PageLayout.PAGE_BYTES) {
                endPage();
            }
        }
        usable = true;
    }

    @Override
    public BlobId finish() throws IOException {
        begin();
        if (inPage > 0) {
            endPage();
        }
        send();
        upload.finish();
        upload.close();
        BlobId blob = new BlobId(key.high(), key.low(), size);
        listener.finished(blob);
        return blob;
    }

    @Override
    public void close() throws IOException {
        usable = false;
        if (!closed) {
            closed = true;
            BUFFERS.giveBack(buffer.array());
        }
        upload.close();
    }

    /** A blob with a piece missing must never be finished. */
    private void begin() throws IOException {
        if (!usable) {
            throw new IOException("the blob is closed, or a write to it has failed");
        }
        usable = false;
    }

    private void endPage() throws IOException {
        buffer.putInt(PageLayout.checksum(
                key, PageLayout.pages(size) - 1, buffer.array(), buffer.position() - inPage, inPage));
        inPage = 0;
        if (!buffer.hasRemaining()) {
            send();
        }
    }

    private void send() throws IOException {
        upload.write(buffer.array(), 0, buffer.position());
        buffer.clear();
    }
}
