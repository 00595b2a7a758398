package io.pleat.cli.spritefs;

import io.pleat.cli.shell.Job;
import picocli.CommandLine.Command;

@Command(
        name = "spritefs",
        description = "Transaction logs and version history of edited files.",
        subcommands = {
            DumpCommand.class,
            LoadCommand.class,
            VerifyCommand.class,
            CommitCommand.class,
            LogCommand.class,
            CheckoutCommand.class
        })
public final class SpritefsCommand implements Job {}
