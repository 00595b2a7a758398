package io.pleat.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the common commands on the samples, so that the launcher can list the classes to put in its archive. */
public final class Rehearsal {
    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        Path scratch = Files.createTempDirectory("pleat-rehearsal-");
        try {
            run("--help");
            for (DemoCommand.Sample sample : Samples.write(scratch)) {
                String packed = sample.file() + ".packed";
                run("compress", sample.file().toString(), "-o", packed, "--type=" + sample.mediaType());
                run("decompress", packed, "-o", packed + ".back");
                run("inspect", packed, "--json");
            }
            Formats.ALL.forEach(format -> run(format.info().name(), "--help"));
        } finally {
            Samples.deleteTree(scratch.toFile());
        }
    }

    private static void run(String... args) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        Pleat.run(new Shell(InputStream.nullInputStream(), nowhere, nowhere, ""), args);
    }
}
