package io.pleat.cli;

import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The flags of every command that writes a file. */
final class WriteFlags {
    @Option(
            names = {"-f", "--force"},
            description = "Overwrite files that exist.")
    boolean force;

    @Option(
            names = {"-q", "--quiet"},
            description = "Say nothing unless something fails.")
    boolean quiet;

    /** Completes a packed output, and says what it holds if it is a file. */
    void commit(Shell shell, Output packed, String format, long plainBytes) throws IOException {
        packed.commit();
        if (packed.isFile()) {
            report(shell, packed.name(), format, plainBytes, packed.count());
        }
    }

    /** Says what a file that has been written holds. */
    void report(Shell shell, String name, String format, long plainBytes, long packedBytes) {
        if (!quiet) {
            shell.say(String.format(
                    Locale.ROOT,
                    "%s: %s, %,d bytes plain, %,d packed, ratio %s",
                    name,
                    format,
                    plainBytes,
                    packedBytes,
                    Table.ratio(plainBytes, packedBytes)));
        }
    }
}
