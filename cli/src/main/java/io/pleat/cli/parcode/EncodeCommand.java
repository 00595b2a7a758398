package io.pleat.cli.parcode;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.LevelFlag;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredInput;
import io.pleat.core.internal.compression.CompressedInput;
import io.pleat.parcode.Compression;
import io.pleat.parcode.Document;
import io.pleat.parcode.ParcodeOptions;
import io.pleat.parcode.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "encode",
        description = "Make a file of one JSON document.",
        footer = {
            "%nExamples:",
            "  pleat parcode encode orders.json -o orders.par",
            "  pleat parcode encode world.json -o world.par --schema types.rs --root World"
        })
final class EncodeCommand implements Job {
    @Parameters(
            paramLabel = "JSON",
            description = "The document, which may be inside gzip, xz or zstd; - is standard input.")
    String input = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            required = true,
            description = "The file; - is standard output.")
    String output = "";

    @Option(
            names = "--compression",
            paramLabel = "none|lz4|zstd",
            description =
                    "For chunks for which the schema names none (default: lz4, or none with a schema). The Rust crate cannot read zstd.")
    @Nullable
    Compression compression;

    @Mixin
    SchemaFlags schemaFlags = new SchemaFlags();

    @Mixin
    LevelFlag level = new LevelFlag();

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        Schema schema = schemaFlags.load(shell);
        Compression usual = schema == null ? Compression.LZ4 : Compression.NONE;
        ParcodeOptions options = new ParcodeOptions(Objects.requireNonNullElse(compression, usual), level.value);
        try (Workspace workspace = new Workspace();
                Input in = Input.open(shell, input);
                Output out = Output.openBinary(shell, output, write.force, List.of(input))) {
            MeteredInput json;
            try (InputStream text = CompressedInput.unpack(in, workspace);
                    OutputStream file = out.wrappedAsNamed(level.value, workspace)) {
                json = new MeteredInput(text);
                Document.encode(json, schema, file, options, workspace);
            } catch (IOException e) {
                throw Failure.of(in.name(), e);
            }
            write.commit(shell, out, "parcode", json.count());
        }
    }
}
