package io.pleat.cli.dedup;

import io.pleat.cli.shell.Job;
import picocli.CommandLine.Command;

@Command(
        name = "dedup",
        description = "Large streams with far-apart repeats.",
        subcommands = {EncodeCommand.class, DecodeCommand.class, ChunksCommand.class})
public final class DedupCommand implements Job {}
