package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.internal.TextInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where a repository keeps what. */
record RepositoryFiles(Path folder, List<Path> mirrors) {
    private static final String MIRRORS = "mirrors";
    private static final String OWNER = "owner";
    private static final int MIRROR_COUNT = 3;

    static boolean exist(Path folder) {
        return Stream.of(StreamKind.FORWARD.fileName(), StreamKind.HISTORY.fileName(), MIRRORS)
                .anyMatch(name -> Files.isRegularFile(folder.resolve(name)));
    }

    static RepositoryFiles existing(Path folder) throws IOException {
        if (!exist(folder)) {
            throw new FormatException(FormatException.Reason.NOT_FOUND, "there is no repository here");
        }
        return in(folder);
    }

    /** The file {@code mirrors}, if there is one, lists the history's three folders. */
    static RepositoryFiles in(Path folder) throws IOException {
        List<String> names = List.of(".", "mirror-2", "mirror-3");
        if (Files.exists(folder.resolve(MIRRORS))) {
            try (InputStream in = Files.newInputStream(folder.resolve(MIRRORS))) {
                names = new BufferedReader(new TextInput(in))
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty())
                        .toList();
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        }
        List<Path> mirrors =
                names.stream().map(name -> folder.resolve(name).normalize()).toList();
        requireThree(mirrors);
        return new RepositoryFiles(folder, mirrors);
    }

    /**
     * Notes in each mirror that lies apart whose it is. A copy of a repository lists the original's mirrors, and
     * writing to them would break it, so it is refused. One that has moved takes them along.
     */
    void claimMirrors() throws IOException {
        for (Path mirror : mirrors) {
            if (Files.exists(folder.resolve(MIRRORS))
                    && Files.isDirectory(mirror)
                    && !mirror.startsWith(folder.normalize())) {
                claim(mirror, folder.toRealPath());
            }
        }
    }

    private static void claim(Path mirror, Path folder) throws IOException {
        Path note = mirror.resolve(OWNER);
        String owner = Files.exists(note) ? new String(Files.readAllBytes(note), UTF_8).replaceFirst("\n$", "") : "";
        if (owner.equals(folder.toString())) {
            return;
        }
        if (!owner.isEmpty()
                && owner.indexOf(0) < 0
                && Files.exists(Path.of(owner, MIRRORS))
                && !Files.isSameFile(Path.of(owner), folder)) {
            throw new FormatException(
                    FormatException.Reason.CONFLICT,
                    "its mirrors belong to the repository that it was copied from; copy them too, without their file "
                            + OWNER + ", and list the copies in its file " + MIRRORS);
        }
        Files.writeString(note, folder + "\n");
    }

    /** Sets the mirrors of a new repository apart. */
    static void placeMirrors(Path folder, List<Path> mirrors) throws IOException {
        List<Path> absolute = mirrors.stream()
                .map(mirror -> mirror.toAbsolutePath().normalize())
                .toList();
        requireThree(absolute);
        for (Path mirror : absolute) {
            if (Files.exists(mirror.resolve(StreamKind.HISTORY.fileName()))) {
                throw new FileAlreadyExistsException(
                        mirror.resolve(StreamKind.HISTORY.fileName()).toString());
            }
        }
        for (Path mirror : absolute) {
            RealFile.createFolders(mirror);
        }
        byte[] text = absolute.stream()
                .map(mirror -> mirror + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8);
        try (Disk.File file = Disk.REAL.open(folder.resolve(MIRRORS))) {
            file.write(0, text, 0, text.length);
            file.sync();
        }
    }

    List<Path> stream(StreamKind kind) {
        return (kind == StreamKind.HISTORY ? mirrors : List.of(folder))
                .stream().map(place -> place.resolve(kind.fileName())).toList();
    }

    Path snapshot() {
        return folder.resolve("snapshot.index");
    }

    private static void requireThree(List<Path> mirrors) throws FormatException {
        if (mirrors.size() != MIRROR_COUNT || Set.copyOf(mirrors).size() != MIRROR_COUNT) {
            throw new FormatException(
                    FormatException.Reason.BAD_CHANGE, "the history needs three different mirror folders");
        }
    }
}
