package io.pleat.savestream.internal.series;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.store.Content;
import io.pleat.core.store.Part;
import io.pleat.core.store.Segment;
import io.pleat.savestream.internal.info.Json;
import io.pleat.savestream.internal.states.StateBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Reads the states of a stored series, in any order. Memory is that of one state's groups. Not thread-safe. */
public final class SeriesReader {
    private final Manifests manifests;
    private final StoredBlocks blocks;
    private final Allowance infoMemory;

    public SeriesReader(Content content, Workspace workspace) {
        this.manifests = new Manifests(content::open, workspace);
        this.blocks = new StoredBlocks(content, workspace);
        this.infoMemory = new Allowance(workspace, "a state's info");
    }

    /** How many blocks a state's blob holds, which the catalog knows. */
    public static int newBlocksOf(Part part) throws FormatException {
        Segment segment = part.segment();
        if (segment == null || segment.note().length != Integer.BYTES) {
            throw FieldReader.damage("state " + part.firstItem() + " has a wrong note in the catalog");
        }
        return ByteBuffer.wrap(segment.note()).getInt();
    }

    /** Checks a state against its checksum, and returns its bytes, which are good until the next call. */
    public InputStream open(Part part) throws IOException {
        try {
            Manifest manifest = turnTo(part);
            blocks.fetchAll();
            MeteredInput trial = new MeteredInput(bytesOf(manifest));
            trial.transferTo(OutputStream.nullOutputStream());
            if (trial.crc32c() != (int) manifest.frame().checksum) {
                throw FieldReader.damage("it does not match its checksum");
            }
            return bytesOf(manifest);
        } catch (FormatException e) {
            throw e.within("state " + part.firstItem(), -1);
        }
    }

    /** Writes some of a state. Only the groups that hold it are fetched, and checked against their own checksums. */
    public void writeRange(Part part, long from, long length, OutputStream out) throws IOException {
        if (length == part.size()) {
            open(part).transferTo(out);
            return;
        }
        InputStream state = bytesOf(turnTo(part));
        state.skipNBytes(from);
        Inputs.copy(state, out, length);
    }

    private Manifest turnTo(Part part) throws IOException {
        StoredState state = StoredState.of(part);
        Manifest manifest = manifests.read(state.blob(), state.footer().manifest());
        if (manifest.stateBytes() != part.size()) {
            throw FieldReader.damage(
                    "it has " + manifest.stateBytes() + " bytes where the catalog says " + part.size());
        }
        infoMemory.cover((long) Json.MEMORY_PER_BYTE * manifest.info().length);
        blocks.turnTo(manifest);
        return manifest;
    }

    private InputStream bytesOf(Manifest manifest) throws IOException {
        return new StateBytes(manifest.frame(), manifest.info(), blocks);
    }
}
