package io.pleat.parcode;

import io.pleat.core.Workspace;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.core.store.Blob;
import io.pleat.core.store.Content;
import io.pleat.parcode.internal.chunks.ChunkFile;
import io.pleat.parcode.internal.chunks.TreeWalk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.List;

/** A V4 file, of any size, as a tree of chunks. Nothing is read until it is asked for. Not thread-safe. */
public final class ParcodeFile {
    final ChunkFile chunks;

    private final ChunkNode root;

    /** Takes each chunk of a walk. */
    @FunctionalInterface
    public interface Visitor {
        /**
         * {@code path} has the child numbers that lead to the chunk, and is good only during the call. A chunk that is
         * {@code shared} has been visited by another path, and its children are not visited again.
         */
        void visit(List<Integer> path, ChunkNode chunk, boolean shared) throws IOException;
    }

    private ParcodeFile(ChunkFile chunks) {
        this.chunks = chunks;
        this.root = new ChunkNode(chunks.root());
    }

    /** Opens a file, bare or inside zstd. The caller closes {@code file} when done. */
    public static ParcodeFile open(FileChannel file, Workspace workspace) throws IOException {
        return new ParcodeFile(ChunkFile.open(file, workspace));
    }

    /** Opens a stream, by way of a temporary file in the workspace: a parcode file is read from its end. */
    public static ParcodeFile open(InputStream in, Workspace workspace) throws IOException {
        return open(FileRanges.spool(in, workspace), workspace);
    }

    /** Opens a name that a store keeps as parcode. Only the pages that hold what is asked for are fetched. */
    public static ParcodeFile open(Content content, Workspace workspace) throws IOException {
        return new ParcodeFile(ChunkFile.open(blobOf(content), workspace));
    }

    static Blob blobOf(Content content) throws IOException {
        return content.parts(content.start(), content.end()).get(0).data();
    }

    public long size() {
        return chunks.size();
    }

    public ChunkNode root() {
        return root;
    }

    /** The chunk that these child numbers lead to from the root. */
    public ChunkNode chunk(List<Integer> path) throws IOException {
        return new ChunkNode(chunks.chunk(path));
    }

    /** Visits the chunk at {@code path} and those below it, parents first, down to {@code depth} more levels. */
    public void walk(List<Integer> path, int depth, Visitor visitor) throws IOException {
        TreeWalk.walk(chunks, path, depth, (at, chunk, shared) -> visitor.visit(at, new ChunkNode(chunk), shared));
    }

    /** How many bytes of the file have been read since it was opened. */
    public long bytesRead() {
        return chunks.bytesRead();
    }
}
