package io.pleat.cli.savestream;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.LevelFlag;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Workspace;
import io.pleat.core.internal.Inputs;
import io.pleat.core.internal.compression.CompressedInput;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.SavestreamWriter;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What encode and append share. */
abstract class AddingCommand implements Job {
    @Option(names = "--plain", description = "Write what the Python program would: no checksums.")
    boolean plain;

    @Mixin
    LevelFlag level = new LevelFlag();

    void create(Shell shell, List<String> inputs, String output, WriteFlags write) throws IOException {
        SavestreamOptions options = new SavestreamOptions(plain, !Output.asksForZstd(output), level.value);
        try (Output out = Output.openBinary(shell, output, write.force, inputs);
                Workspace workspace = new Workspace();
                SavestreamWriter writer = SavestreamWriter.create(out, options, workspace)) {
            addAll(shell, writer, inputs, write.quiet, workspace);
            writer.finish();
            write.commit(shell, out, "savestream of " + writer.length(), writer.addedBytes());
        }
    }

    static void addAll(Shell shell, SavestreamWriter writer, List<String> inputs, boolean quiet, Workspace workspace)
            throws IOException {
        Optional<CompressedInput> compressor = Optional.empty();
        for (String name : inputs) {
            try (Input in = Input.open(shell, name)) {
                byte[] head = in.readNBytes(CompressedInput.HEAD_BYTES);
                compressor = compressor.or(() -> CompressedInput.of(head));
                if (in.process(workspace, () -> writer.add(Inputs.prepend(head, in))) == 0) {
                    throw new Failure(in.name(), "is empty, not a v86 state");
                }
            }
        }
        if (compressor.isPresent() && !quiet) {
            shell.say("note: states that were compressed with " + compressor.get() + " will decode as raw states");
        }
    }
}
