package io.pleat.cli.spritefs;

import io.pleat.cli.shell.Failure;
import io.pleat.spritefs.Key;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of every SpriteFS command. */
final class KeyFlag {
    @Option(names = "--key", paramLabel = "FILE", description = "The key: 32 bytes, raw or as hexadecimal or Base64.")
    @Nullable
    Path file;

    @Nullable
    Key load() throws IOException {
        Path path = file;
        return path == null ? null : Failure.about(path, () -> Key.read(path));
    }
}
