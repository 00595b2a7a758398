package io.pleat.cli.logstream;

import io.pleat.cli.shell.Job;
import picocli.CommandLine.Command;

@Command(
        name = "logstream",
        description = "Logs, compressed write by write.",
        subcommands = {EncodeCommand.class, CatCommand.class})
public final class LogstreamCommand implements Job {}
