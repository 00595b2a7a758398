package io.pleat.cli.shell;

import io.pleat.core.internal.files.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;

/** The command's words as they were typed, also where Java could not decode them. */
public final class Arguments {
    private Arguments() {}

    /** Reads the arguments again from the system if Java has lost bytes of them. */
    public static String[] recover(String[] decoded) {
        for (String argument : decoded) {
            if (FileNames.isLossy(argument)) {
                return reread(decoded);
            }
        }
        return decoded;
    }

    /** The file that an argument names. */
    public static Path path(String name) throws Failure {
        try {
            Path path = FileNames.toPath(name);
            // Java would look for it under the working folder's garbled name.
            return FileNames.isLossy(System.getProperty("user.dir", ""))
                    ? Files.readSymbolicLink(Path.of("/proc/self/cwd")).resolve(path)
                    : path;
        } catch (InvalidPathException | IOException e) {
            throw new Failure(name, "not a valid file name in this locale");
        }
    }

    /** Only Linux has this file. The other systems that Java runs on allow only names that it can decode. */
    private static String[] reread(String[] decoded) {
        String line;
        try {
            line = FileNames.ofSystemBytes(Files.readAllBytes(Path.of("/proc/self/cmdline")));
        } catch (IOException e) {
            return decoded;
        }
        // Each word ends in a NUL, and Java's own come first.
        String[] words = line.split("\0", -1);
        int end = words.length - 1;
        return end > decoded.length ? Arrays.copyOfRange(words, end - decoded.length, end) : decoded;
    }
}
