package io.pleat.cli.compress;

import io.pleat.cli.io.Input;
import io.pleat.cli.io.Output;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.core.internal.files.FileNames;
import io.pleat.core.internal.files.FileVersion;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which files compress and decompress read, where the result goes, and what becomes of the input, all as in gzip. */
final class FileFlags {
    @Parameters(paramLabel = "FILE", description = "The inputs; standard input if none, or for -.")
    List<String> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description =
                    "One output for all inputs end to end; - is standard output. By default each FILE's name with the format's extension added or removed.")
    @Nullable
    String output;

    @Option(
            names = {"-c", "--stdout"},
            description = "Write to standard output.")
    boolean toStandardOutput;

    @Option(
            names = {"-r", "--recursive"},
            description = "Take the files in folders, at any depth. Links in them are not followed.")
    boolean recursive;

    @Option(
            names = {"-k", "--keep"},
            description = "Keep the inputs. This is the default, and it overrules --rm.")
    boolean keep;

    @Option(names = "--rm", description = "Remove each input once its output is on the disk.")
    boolean remove;

    /** The one output for all inputs, or null if each gets its own. */
    @Nullable
    String output() {
        if (toStandardOutput && output != null && !output.equals(Input.DASH)) {
            throw new UsageException("-c and -o do not go together");
        }
        return toStandardOutput ? Input.DASH : output;
    }

    /** The inputs, in groups that share an output. In a folder, only the files that {@code wanted} accepts count. */
    List<List<String>> groups(Shell shell, Predicate<String> wanted) throws IOException {
        List<String> inputs = new ArrayList<>();
        for (String name : Input.orStandard(files)) {
            if (recursive && !name.equals(Input.DASH) && Files.isDirectory(Input.path(name))) {
                addFolder(shell, name, wanted, inputs);
            } else {
                inputs.add(name);
            }
        }
        return output() == null || inputs.isEmpty()
                ? inputs.stream().map(List::of).toList()
                : List.of(inputs);
    }

    /** Notes the inputs as they are before they are read, if they are to be removed. */
    Removal removalOf(List<String> inputs) throws IOException {
        Map<String, FileVersion> versions = new LinkedHashMap<>();
        if (remove && !keep) {
            for (String name : inputs) {
                if (Input.isFile(name)) {
                    versions.put(name, FileVersion.of(Input.path(name)));
                }
            }
        }
        return new Removal(versions);
    }

    /** The inputs that {@code --rm} is to remove. */
    record Removal(Map<String, FileVersion> inputs) {
        /** Call before anything is written. */
        void prepare(Output out) {
            if (!inputs.isEmpty()) {
                if (!out.isFile()) {
                    throw new UsageException("--rm needs an output file, so that it can tell when that is on the disk");
                }
                out.syncOnCommit();
            }
        }

        /** Call once the output is committed. An input stays unless the output is known to hold all of it. */
        void complete(Shell shell, boolean warned) throws IOException {
            for (Map.Entry<String, FileVersion> input : inputs.entrySet()) {
                Path file = Input.path(input.getKey());
                if (warned || !input.getValue().isCurrent(file)) {
                    shell.fail(new Failure(input.getKey(), "not removed, since the output may not hold all of it"));
                } else {
                    Failure.about(input.getKey(), () -> Files.deleteIfExists(file));
                }
            }
        }
    }

    private static void addFolder(Shell shell, String folder, Predicate<String> wanted, List<String> inputs)
            throws Failure {
        List<String> names = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(Input.path(folder))) {
            entries.forEach(entry -> names.add(FileNames.of(entry.getFileName())));
        } catch (IOException e) {
            shell.fail(Failure.of(folder, e));
        }
        Collections.sort(names);
        for (String name : names) {
            String entry = folder + (folder.endsWith("/") ? "" : "/") + name;
            Path path = Input.path(entry);
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                addFolder(shell, entry, wanted, inputs);
            } else if (wanted.test(entry) && !name.startsWith(".pleat-")) {
                if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
                    inputs.add(entry);
                } else {
                    shell.leaveOut(entry, "left out, since it is a link, pipe, socket or device");
                }
            }
        }
    }
}
