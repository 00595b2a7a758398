package io.pleat.cli.io;

import io.pleat.core.Level;
import picocli.CommandLine.Option;

/** The flag of every command that compresses. */
public final class LevelFlag {
    @Option(names = "--level", paramLabel = "fast|best", description = "How hard to try (default: fast).")
    public Level value = Level.FAST;
}
