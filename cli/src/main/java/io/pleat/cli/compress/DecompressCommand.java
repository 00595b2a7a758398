package io.pleat.cli.compress;

import io.pleat.api.Hint;
import io.pleat.cli.codec.Codec;
import io.pleat.cli.codec.Formats;
import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.io.WriteFlags;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Job;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.internal.MeteredOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "decompress",
        description = "Restore files of any Pleat format.",
        footer = {"%nExamples:", "  pleat decompress app.log.ez", "  pleat decompress app.log.ez -o - | grep ERROR"})
public final class DecompressCommand implements Job {
    @Mixin
    FileFlags files = new FileFlags();

    @Option(
            names = {"-t", "--test"},
            description = "Check each input by reading all of it, and write nothing.")
    boolean test;

    @Option(
            names = {"-d", "--decompress", "--bare", "-1", "-2", "-3", "-4", "-5", "-6", "-7", "-8", "-9"},
            description = "Ignored, since tar adds -d to the flags that it compressed with.")
    boolean[] ignoredFlags = {};

    @Option(names = "--level", paramLabel = "fast|best", description = "Ignored likewise.")
    Level ignoredLevel = Level.FAST;

    @Mixin
    CodecFlags codecFlags = new CodecFlags();

    @Mixin
    WriteFlags write = new WriteFlags();

    @Override
    public void run(Shell shell) throws IOException {
        String output = files.output();
        List<List<String>> groups =
                files.groups(shell, name -> Formats.plainName(name).isPresent());
        if (shell.inIsTerminal() && files.files.isEmpty() && !write.force) {
            throw new UsageException("packed data is not read from a terminal; name an input file");
        }
        try (Codec codec = codecFlags.open()) {
            for (List<String> group : groups) {
                try {
                    if (test) {
                        test(shell, codec, group);
                    } else {
                        decompress(shell, codec, group, output != null ? output : plainName(shell, group.get(0)));
                    }
                } catch (Failure e) {
                    shell.fail(e);
                }
            }
        }
    }

    private void test(Shell shell, Codec codec, List<String> inputs) throws IOException {
        for (String input : inputs) {
            try (Input in = Input.open(shell, input)) {
                decompressOne(codec, in, input, OutputStream.nullOutputStream(), false);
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
        FileFlags.Removal removal = files.removalOf(inputs);
        boolean warned = false;
        try (Output out = Output.open(shell, target, write.force, inputs)) {
            removal.prepare(out);
            Codec.Result total = new Codec.Result("", 0, 0);
            for (String input : inputs) {
                try (Input in = Input.open(shell, input)) {
                    Codec.Result one = decompressOne(codec, in, input, out, out.isFile());
                    total = new Codec.Result(
                            one.format(), total.bytesIn() + one.bytesIn(), total.bytesOut() + one.bytesOut());
                    warned |= in.hasWarned();
                }
            }
            out.commit();
            if (out.isFile()) {
                write.report(shell, target, total.format(), total.bytesOut(), total.bytesIn());
            }
        }
        removal.complete(shell, warned);
    }

    /** Some sound files need a flag that only their format's own command has. */
    private static String otherCommand(IOException error) {
        return Hint.of(error)
                .filter(hint -> hint != Hint.MEMORY)
                .map(Hint::forCommand)
                .orElse("");
    }

    private Codec.Result decompressOne(Codec codec, Input in, String name, OutputStream out, boolean toFile)
            throws IOException {
        MeteredOutput recovered = new MeteredOutput(out);
        try (Workspace workspace = new Workspace()) {
            return in.process(workspace, () -> {
                try {
                    return codec.decompress(in, recovered, codecFlags.packedType(name), workspace);
                } catch (Failure e) {
                    throw e;
                } catch (IOException e) {
                    boolean partly = toFile && recovered.count() > 0;
                    throw new Failure(
                            in.name(),
                            Failure.cause(e) + (partly ? "; -o - gives what came before the fault" : otherCommand(e)));
                }
            });
        }
    }
}
