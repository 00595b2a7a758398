package io.pleat.cli.io;

import io.pleat.core.Level;
import picocli.CommandLine.Option;

/** The flags of every command that compresses. */
public final class LevelFlag {
    @Option(names = "--level", paramLabel = "fast|best", description = "How hard to try (default: fast).")
    public Level value = Level.FAST;

    @Option(
            names = {"-1", "-2", "-3", "-4", "-5", "-6"},
            description = "The same as --level fast.")
    void fast(boolean[] given) {
        value = Level.FAST;
    }

    @Option(
            names = {"-7", "-8", "-9"},
            description = "The same as --level best.")
    void best(boolean[] given) {
        value = Level.BEST;
    }
}
