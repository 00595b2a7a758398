package io.pleat.cli.compress;

import io.pleat.cli.codec.Codec;
import io.pleat.cli.codec.Formats;
import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.core.FormatException;
import io.pleat.core.LimitException;
import io.pleat.core.internal.MeteredOutput;
import io.pleat.dedup.DedupInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "decompress",
        description = "Restore files of any Pleat format.",
        footer = {"%nExamples:", "  pleat decompress app.log.ez", "  pleat decompress app.log.ez -o - | grep ERROR"})
public final class DecompressCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "The inputs; standard input if none, or for -.")
    List<String> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "One output for all inputs; - is standard output. By default FILE without its extension.")
    @Nullable
    String output;

    @Mixin
    CodecFlags codecFlags = new CodecFlags();

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        List<String> inputs = Input.orStandard(files);
        try (Codec codec = codecFlags.open()) {
            if (output != null) {
                decompress(shell, codec, inputs, output);
                return;
            }
            for (String input : inputs) {
                try {
                    decompress(shell, codec, List.of(input), plainName(shell, input));
                } catch (Failure e) {
                    shell.fail(e);
                }
            }
        }
    }

    private String plainName(Shell shell, String input) throws IOException {
        Optional<String> name = input.equals(Input.DASH) ? Optional.of(input) : Formats.plainName(input);
        if (name.isPresent()) {
            return name.get();
        }
        // A wrong file is the likelier mistake, so that is looked for first.
        try (Input in = Input.open(shell, input)) {
            in.process(() -> Formats.forPacked(in, codecFlags.packedType(input)));
        }
        throw new Failure(input, "its extension does not tell what to call the result; name that with -o");
    }

    private void decompress(Shell shell, Codec codec, List<String> inputs, String target) throws IOException {
        Input.requireAll(inputs);
        try (Output out = Output.open(shell, target, write.force, inputs)) {
            Codec.Result total = new Codec.Result("", 0, 0);
            for (String input : inputs) {
                Codec.Result one = decompressOne(shell, codec, input, out);
                total = new Codec.Result(
                        one.format(), total.bytesIn() + one.bytesIn(), total.bytesOut() + one.bytesOut());
            }
            out.commit();
            if (out.isFile()) {
                write.report(shell, target, total.format(), total.bytesOut(), total.bytesIn());
            }
        }
    }

    /** Some sound files need a flag that only their format's own command has. */
    private static String otherCommand(IOException error) {
        if (error instanceof LimitException limit && limit.allowed() == DedupInputStream.DEFAULT_REACH_LIMIT) {
            return "; 'dedup decode --memory' allows more";
        }
        return error instanceof FormatException fault && fault.reason() == FormatException.Reason.SCHEMA_MISMATCH
                ? "; 'parcode decode' takes one with --schema and --root"
                : "";
    }

    private Codec.Result decompressOne(Shell shell, Codec codec, String input, Output out) throws IOException {
        MeteredOutput recovered = new MeteredOutput(out);
        try (Input in = Input.open(shell, input)) {
            return codec.decompress(in, recovered, codecFlags.packedType(input));
        } catch (Failure e) {
            throw e;
        } catch (IOException e) {
            String hint =
                    out.isFile() && recovered.count() > 0 ? "; -o - gives what came before the fault" : otherCommand(e);
            throw new Failure(Input.display(input), Failure.cause(e) + hint);
        }
    }
}
