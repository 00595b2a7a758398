package io.pleat.cli;

import io.pleat.core.Level;
import picocli.CommandLine.Option;

/** The flag of every command that compresses. */
final class LevelFlag {
    @Option(names = "--level", paramLabel = "fast|best", description = "How hard to try (default: fast).")
    Level value = Level.FAST;
}
