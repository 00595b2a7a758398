package io.pleat.cli.io;

import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.Table;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The flags of every command that writes a file. */
public final class WriteFlags {
    @Option(
            names = {"-f", "--force"},
            description = "Overwrite files that exist.")
    public boolean force;

    @Option(
            names = {"-q", "--quiet"},
            description = "Say nothing but warnings and errors.")
    public boolean quiet;

    /** Completes a packed output, and says what it holds if it is a file. */
    public void commit(Shell shell, Output packed, String format, long plainBytes) throws IOException {
        packed.commit();
        if (packed.isFile()) {
            report(shell, packed.name(), format, plainBytes, packed.count());
        }
    }

    /** Says what a file that has been written holds. */
    public void report(Shell shell, String name, String format, long plainBytes, long packedBytes) {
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
