package io.pleat.cli.savestream;

import io.pleat.cli.shell.Job;
import picocli.CommandLine.Command;

@Command(
        name = "savestream",
        description = "Series of v86 emulator states.",
        subcommands = {
            EncodeCommand.class,
            AppendCommand.class,
            DecodeCommand.class,
            TrimCommand.class,
            InfoCommand.class
        })
public final class SavestreamCommand implements Job {}
