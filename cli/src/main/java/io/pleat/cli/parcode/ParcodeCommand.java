package io.pleat.cli.parcode;

import io.pleat.cli.shell.Job;
import picocli.CommandLine.Command;

@Command(
        name = "parcode",
        description = "Big structured data, read lazily.",
        subcommands = {EncodeCommand.class, DecodeCommand.class, TreeCommand.class})
public final class ParcodeCommand implements Job {}
