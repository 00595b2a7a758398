package io.pleat.logstream.internal.stored;

import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import io.pleat.core.store.Segment;
import io.pleat.core.store.Upkeep;
import java.io.IOException;
import java.util.Set;

/** Turns each run of journal rows into segments. */
public final class Sealing {
    /** As much as makes a store ask for sealing. */
    private static final int DUE_BYTES = 16 << 20;

    private Sealing() {}

    public static void run(Content content, boolean all, Upkeep upkeep, Workspace workspace) throws IOException {
        PartCursor parts = new PartCursor(content, content.journalStart().orElse(content.end()), content.end());
        while (parts.hasNext() && (all || content.end() - parts.position() >= DUE_BYTES)) {
            long from = parts.position();
            if (!parts.atRow()) {
                parts.next();
            } else if (!upkeep.replace(
                    content, from, pack(parts, content.level(), upkeep, workspace), Set.of(), Set.of())) {
                // Someone else has changed the log first. What is left waits for the next time.
                return;
            }
        }
    }

    private static Segment pack(PartCursor rows, Level level, Upkeep upkeep, Workspace workspace) throws IOException {
        try (SegmentWriter segment = new SegmentWriter(upkeep, level, workspace);
                Buffer plain = new Buffer(workspace, "a journal row", 2)) {
            while (!segment.isFull() && rows.atRow()) {
                Part row = rows.next();
                int size = Rows.size(row);
                Rows.decode(row, plain.grow(size), 0);
                segment.write(plain.bytes(), 0, size);
            }
            return segment.finish();
        }
    }
}
