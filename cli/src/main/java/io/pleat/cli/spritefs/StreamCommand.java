package io.pleat.cli.spritefs;

import io.pleat.cli.shell.Job;
import io.pleat.core.Workspace;
import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.files.FileRanges;
import io.pleat.spritefs.StreamKind;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands on one stream share. */
abstract class StreamCommand implements Job {
    @Option(
            names = "--kind",
            paramLabel = "history|forward|backward",
            description = "Which stream it is. By default its name tells, or else its records.")
    @Nullable
    StreamKind kind;

    @Mixin
    KeyFlag key = new KeyFlag();

    Optional<StreamKind> namedKind(String file) {
        return Optional.ofNullable(kind).or(() -> StreamKind.ofName(new File(file).getName()));
    }

    static StreamKind kindOf(FileChannel stream, Workspace workspace) throws IOException {
        try (InputStream bare = ZstdEnvelope.unwrap(FileRanges.input(stream, 0), workspace)) {
            return StreamKind.ofRecords(bare, workspace)
                    .orElseThrow(() -> new IOException(
                            "neither its name nor its records tell which stream it is; say with --kind"));
        }
    }
}
