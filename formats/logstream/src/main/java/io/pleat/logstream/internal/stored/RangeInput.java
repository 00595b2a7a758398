package io.pleat.logstream.internal.stored;

import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.store.Content;
import java.io.IOException;
import java.io.OutputStream;

/** A range of a log's plain bytes. */
public final class RangeInput extends BulkInputStream {
    private final BlockReader<Block> blocks;
    private byte[] bytes = new byte[0];
    private int at;
    private int end;

    public RangeInput(Content content, long from, long to, Workspace workspace) {
        this.blocks = BlockReader.of(content, from, to, workspace);
    }

    @Override
    protected int readSome(byte[] into, int offset, int length) throws IOException {
        if (!advance()) {
            return -1;
        }
        int count = Math.min(length, end - at);
        System.arraycopy(bytes, at, into, offset, count);
        at += count;
        return count;
    }

    @Override
    public long transferTo(OutputStream out) throws IOException {
        long total = 0;
        for (; advance(); at = end) {
            out.write(bytes, at, end - at);
            total += end - at;
        }
        return total;
    }

    @Override
    public void close() {
        blocks.close();
    }

    private boolean advance() throws IOException {
        if (at == end && blocks.hasNext()) {
            Block block = blocks.next();
            bytes = block.bytes();
            at = block.from();
            end = block.to();
        }
        return at < end;
    }
}
