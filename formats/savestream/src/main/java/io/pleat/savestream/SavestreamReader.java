package io.pleat.savestream;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.Allowance;
import io.pleat.core.internal.Inputs;
import io.pleat.savestream.internal.frames.FrameParser;
import io.pleat.savestream.internal.info.InfoTree;
import io.pleat.savestream.internal.info.Json;
import io.pleat.savestream.internal.states.BlockTables;
import io.pleat.savestream.internal.states.Frame;
import io.pleat.savestream.internal.states.Layout;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a savestream front to back: the Python program's, the JavaScript dialect or Pleat's, bare or inside zstd.
 * Passing a state costs only the parsing of its frame. Memory grows with the unique blocks. Not thread-safe.
 */
public final class SavestreamReader implements Closeable {
    private final InputStream bare;
    private final Workspace workspace;
    private final Allowance infoMemory;
    final BlockTables tables;
    final InfoTree info = new InfoTree();
    final FrameParser frames;
    private int infoBytes;
    private @Nullable FormatException fault;

    /** Reserves its memory in {@code workspace}, until that is closed. Closing the reader leaves {@code in} open. */
    public SavestreamReader(InputStream in, Workspace workspace) throws IOException {
        this(workspace, ZstdEnvelope.unwrap(Inputs.notEmpty(in), workspace));
    }

    SavestreamReader(Workspace workspace, InputStream bare) throws IOException {
        this.bare = bare;
        this.workspace = workspace;
        this.infoMemory = new Allowance(workspace, "a state's info");
        try {
            this.tables = BlockTables.create(workspace);
            this.frames = new FrameParser(bare, tables, workspace);
        } catch (IOException e) {
            bare.close();
            throw e;
        }
    }

    /** Returns the next state, or null after the last. Those returned before a fault stay sound. */
    public @Nullable State next() throws IOException {
        if (fault != null) {
            throw fault;
        }
        try {
            int index = frames.count();
            long offset = frames.end();
            Frame frame = frames.next();
            return frame == null
                    ? null
                    : new State(index, offset, frames.end() - offset, frame, infoOf(frame, index, offset), tables);
        } catch (FormatException e) {
            fault = e;
            throw e;
        }
    }

    /** Reads to the end, and returns how many states there are in all. */
    public int length() throws IOException {
        while (next() != null) {}
        return frames.count();
    }

    /** Reads on to one state. A negative index counts from the end, so -1 is the last. */
    public State get(int index) throws IOException {
        List<State> one = slice(index, index == -1 || index == Integer.MAX_VALUE ? Integer.MAX_VALUE : index + 1);
        if (one.isEmpty() || index < -frames.count()) {
            throw new FormatException(Reason.OUT_OF_RANGE, "there is no state " + index + " among " + frames.count());
        }
        return one.get(0);
    }

    /**
     * Reads on to the states from {@code start} to before {@code end}, as in a Python slice: a negative bound counts
     * from the end, and one out of range is clipped. States that have been read already are left out.
     */
    public List<State> slice(int start, int end) throws IOException {
        Deque<State> kept = new ArrayDeque<>();
        int stop = start < 0 || end < 0 ? Integer.MAX_VALUE : end;
        for (State state; frames.count() < stop && (state = next()) != null; ) {
            if (state.index() >= start) {
                workspace.reserve(state.memoryBytes(), "the chosen states");
                kept.add(state);
            }
            if (start < 0 && kept.size() > -(long) start) {
                workspace.release(kept.remove().memoryBytes());
            }
        }
        int limit = end < 0 ? frames.count() + end : end;
        return kept.stream().filter(state -> state.index() < limit).toList();
    }

    /**
     * Makes sure of chosen states before they are used. Those with no checksum of their own rely on zstd's, which come
     * at the end of a frame or of the file, so the rest of the input is read. No state can be read afterwards.
     */
    public void confirm(List<State> chosen) throws IOException {
        try {
            if (!chosen.stream().allMatch(State::hasChecksum)) {
                bare.transferTo(OutputStream.nullOutputStream());
            }
        } catch (FormatException e) {
            // A cut further on casts no doubt on what came before it.
            if (e.reason() != Reason.TRUNCATED) {
                throw e;
            }
        }
    }

    @Override
    public void close() throws IOException {
        bare.close();
    }

    private byte[] infoOf(Frame frame, int index, long offset) throws IOException {
        try {
            infoMemory.cover(Json.MEMORY_PER_BYTE * ((long) infoBytes + frame.patch.length));
            info.apply(frame.patch);
            byte[] patched = info.spell(Layout.infoBytes(frame.header));
            infoBytes = patched.length;
            if (frame.info != null) {
                infoMemory.cover((long) Json.MEMORY_PER_BYTE * frame.info.length);
            }
            return frame.info != null ? frame.info : patched;
        } catch (FormatException e) {
            throw e.within("frame " + index, offset);
        }
    }
}
