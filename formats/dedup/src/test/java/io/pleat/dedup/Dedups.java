package io.pleat.dedup;

import io.pleat.core.Workspace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Whole inputs through the writer. */
final class Dedups {
    private Dedups() {}

    static byte[] stream(byte[] plain, DedupOptions options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (OutputStream blocks = DedupOutputStream.stream(out, options, new Workspace())) {
            blocks.write(plain);
        }
        return out.toByteArray();
    }

    static List<Chunk> chunks(DedupOptions options, byte[]... files) throws IOException {
        List<Chunk> chunks = new ArrayList<>();
        try (DedupOutputStream blocks = DedupOutputStream.chunks(chunks::add, options, new Workspace())) {
            for (byte[] file : files) {
                blocks.write(file);
                blocks.split();
            }
        }
        return chunks;
    }
}
