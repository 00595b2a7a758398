package io.pleat.logstream.internal.stored;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a log's last lines. The line counts lead to the first of them, so the cost does not depend on what precedes it. */
public final class Tail {
    private static final int FIRST_STEP_BYTES = 4096;

    private Tail() {}

    public static void write(Content content, long count, OutputStream out, Workspace workspace) throws IOException {
        if (count < 0) {
            throw new FormatException(Reason.OUT_OF_RANGE, "the number of lines is negative: " + count);
        }
        if (count == 0 || content.start() == content.end()) {
            return;
        }
        long skipped;
        try (BlockReader<Block> blocks = BlockReader.of(content, content.end() - 1, content.end(), workspace)) {
            Block last = blocks.next();
            last.warnIfUtf16(workspace);
            // Bytes after the last line feed are a line too.
            skipped = content.endItem() - count + (last.bytes()[last.to() - 1] == '\n' ? 0 : 1);
            if (skipped > last.linesBefore()) {
                writeFrom(last, indexAfter(skipped, last), out);
                return;
            }
        }
        long from = skipped > content.firstItem() ? offsetBefore(skipped, content) : content.start();
        try (BlockReader<Block> blocks = BlockReader.of(content, from, content.end(), workspace)) {
            while (blocks.hasNext()) {
                Block block = blocks.next();
                block.warnIfUtf16(workspace);
                writeFrom(block, Math.max(block.from(), indexAfter(skipped, block)), out);
            }
        }
    }

    private static void writeFrom(Block block, int from, OutputStream out) throws IOException {
        out.write(block.bytes(), from, block.to() - from);
    }

    /** Where a block's bytes start that follow the log's first {@code lines} line feeds. */
    private static int indexAfter(long lines, Block block) {
        int at = 0;
        for (long seen = block.linesBefore(); seen < lines && at < block.to(); seen++) {
            at = Lines.end(block.bytes(), at, block.to()) + 1;
        }
        return Math.min(at, block.to());
    }

    /** The start of the row or frame that has the line feed with this number, counted from 1. */
    private static long offsetBefore(long line, Content content) throws IOException {
        // The catalog finds parts by offset, so go back in growing steps, and then forward.
        long from = content.end();
        for (long step = FIRST_STEP_BYTES; from > content.start(); step *= 4) {
            long probe = Math.max(content.start(), from - step);
            Part part = content.parts(probe, probe + 1).get(0);
            from = part.offset();
            if (part.firstItem() < line) {
                break;
            }
        }
        for (PartCursor parts = new PartCursor(content, from, content.end()); parts.hasNext(); ) {
            Part part = parts.next();
            if (part.firstItem() + part.items() < line) {
                continue;
            }
            if (part.segment() == null) {
                return part.offset();
            }
            for (Frame frame : FrameIndex.read(part)) {
                if (frame.linesBefore() + frame.lines() >= line) {
                    return frame.offset();
                }
            }
        }
        throw new FormatException(Reason.CORRUPT, "the log has fewer lines than the catalog says", content.end());
    }
}
