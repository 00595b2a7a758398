package io.pleat.cli;

import io.pleat.cli.io.Input;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Lets {@code pleat} with no command stand in for gzip, as {@code tar -I pleat} needs. */
final class GzipStyle {
    private GzipStyle() {}

    /** The same arguments, behind {@code compress} or {@code decompress} if they begin with a flag of those, or a file. */
    static String[] withCommand(Shell shell, String[] args, Set<String> commands) {
        if (args.length > 0 && (commands.contains(args[0]) || !isFlagOrFile(args[0]))) {
            return args;
        }
        // Someone at a terminal who types the bare name wants to know what it does.
        if (args.length == 0 && (shell.inIsTerminal() || shell.outIsTerminal())) {
            return args;
        }
        boolean unpacks = Arrays.stream(args)
                .takeWhile(word -> !word.equals("--"))
                .anyMatch(word -> word.matches("--decompress|--test|-[cfkqr1-9]*[dt].*"));
        return Stream.concat(Stream.of(unpacks ? "decompress" : "compress"), Arrays.stream(args))
                .toArray(String[]::new);
    }

    /** Any other word is more likely a mistyped command. */
    private static boolean isFlagOrFile(String word) {
        if (word.startsWith("-")) {
            return !List.of("-h", "--help", "-V", "--version").contains(word);
        }
        try {
            return Input.isFile(word);
        } catch (Failure noFileName) {
            return false;
        }
    }
}
