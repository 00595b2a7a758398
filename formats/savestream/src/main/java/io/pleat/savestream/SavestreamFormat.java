package io.pleat.savestream;

import io.pleat.core.Format;
import io.pleat.core.FormatException;
import io.pleat.core.FormatInfo;
import io.pleat.core.Options;
import io.pleat.core.Report;
import io.pleat.core.Report.Fact;
import io.pleat.core.Signature;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.store.StoredFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Savestream as a whole-stream codec. It takes raw v86 states end to end, and gives them back so. */
public final class SavestreamFormat implements Format {
    private static final FormatInfo INFO = new FormatInfo(
            "savestream",
            ".savestream",
            /* enveloped= */ true,
            List.of("application/x-v86-state"),
            List.of(Signature.of("76 86 76 86")),
            // An array header of each width, then a small map with a short key; or an empty array.
            List.of(
                    Signature.of("90 80 a0", "f0 f0 e0"),
                    Signature.of("dc 00 00 80 a0", "ff 00 00 f0 e0"),
                    Signature.of("dd 00 00 00 00 80 a0", "ff 00 00 00 00 f0 e0"),
                    Signature.of("90"),
                    Signature.of("dd 00 00 00 00")),
            List.of(),
            FormatInfo.Fallback.NONE);

    @Override
    public FormatInfo info() {
        return INFO;
    }

    @Override
    public void compress(InputStream plain, OutputStream packed, Options options, Workspace workspace)
            throws IOException {
        SavestreamOptions settings =
                SavestreamOptions.DEFAULT.withBare(options.bare()).withLevel(options.level());
        try (SavestreamWriter writer = SavestreamWriter.create(packed, settings, workspace)) {
            writer.addRaw(plain);
            writer.finish();
        }
    }

    @Override
    public void decompress(InputStream packed, OutputStream plain, Workspace workspace) throws IOException {
        try (SavestreamReader reader = new SavestreamReader(packed, workspace)) {
            for (State state; (state = reader.next()) != null; ) {
                state.writeTo(plain);
            }
        }
    }

    @Override
    public Report inspect(InputStream packed, Workspace workspace) throws IOException {
        MeteredInput file = new MeteredInput(packed);
        List<List<Fact>> frames = new ArrayList<>();
        long stateBytes = 0;
        long checksummed = 0;
        boolean javaScript = false;
        String damage = "";
        try (SavestreamReader reader = new SavestreamReader(file, workspace)) {
            try {
                for (State state; (state = reader.next()) != null; ) {
                    stateBytes += state.size();
                    checksummed += state.hasChecksum() ? 1 : 0;
                    javaScript |= state.isJavaScriptDialect();
                    if (frames.size() < Report.MAX_PARTS) {
                        frames.add(facts(state));
                    }
                }
            } catch (FormatException e) {
                if (frames.isEmpty() || e.reason() != FormatException.Reason.TRUNCATED) {
                    throw e;
                }
                damage = String.valueOf(e.getMessage());
            }
            file.transferTo(OutputStream.nullOutputStream());
            int states = reader.frames.count();
            List<Fact> totals = List.of(
                    Fact.of("states", states),
                    Fact.of("packed_bytes_per_state", file.count() / Math.max(states, 1)),
                    Fact.of("unique_blocks", reader.tables.blocks().count() - 1L),
                    Fact.of("checksummed_states", checksummed),
                    new Fact("dialect", javaScript ? "javascript" : "python"));
            return new Report(INFO.name(), file.count(), stateBytes, totals, frames, damage);
        }
    }

    @Override
    public StoredFormat stored() {
        return new StoredSavestream();
    }

    private static List<Fact> facts(State state) {
        return List.of(
                Fact.of("state", state.index()),
                Fact.of("state_bytes", state.size()),
                Fact.of("frame_bytes", state.frameBytes()),
                Fact.of("new_blocks", state.newBlocks()),
                Fact.of("new_superblocks", state.newSuperblocks()),
                new Fact("ratio", (double) state.size() / state.frameBytes()));
    }
}
