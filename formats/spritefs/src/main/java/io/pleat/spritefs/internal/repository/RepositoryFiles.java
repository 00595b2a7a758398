package io.pleat.spritefs.internal.repository;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.TextInput;
import io.pleat.spritefs.StreamKind;
import io.pleat.spritefs.internal.log.Disk;
import io.pleat.spritefs.internal.log.LockedFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where a repository keeps what. */
public record RepositoryFiles(Path folder, List<Path> mirrors) {
    private static final String MIRRORS = "mirrors";
    private static final String OWNER = "owner";
    private static final int MIRROR_COUNT = 3;

    public static boolean exist(Path folder) {
        return Stream.of(StreamKind.FORWARD.fileName(), StreamKind.HISTORY.fileName(), MIRRORS)
                .anyMatch(name -> Files.isRegularFile(folder.resolve(name)));
    }

    public static RepositoryFiles existing(Path folder) throws IOException {
        if (!exist(folder)) {
            throw new FormatException(FormatException.Reason.NOT_FOUND, "there is no repository here");
        }
        return in(folder);
    }

    /** Prepares a folder that is empty or missing. With no mirrors given, they lie inside it. */
    public static RepositoryFiles create(Path folder, List<Path> mirrors) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> entries = Files.list(folder)) {
                if (entries.findAny().isPresent()) {
                    throw new FormatException(
                            Reason.CONFLICT, "the folder is not empty, and a new repository needs one that is");
                }
            }
        }
        if (!mirrors.isEmpty()) {
            placeMirrors(folder, mirrors);
        }
        return in(folder);
    }

    /** The file {@code mirrors}, if there is one, lists the history's three folders. */
    public static RepositoryFiles in(Path folder) throws IOException {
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
    public void claimMirrors() throws IOException {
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
    private static void placeMirrors(Path folder, List<Path> mirrors) throws IOException {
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
            LockedFile.createFolders(mirror);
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

    public List<Path> stream(StreamKind kind) {
        return (kind == StreamKind.HISTORY ? mirrors : List.of(folder))
                .stream().map(place -> place.resolve(kind.fileName())).toList();
    }

    Set<Path> realFolders() throws IOException {
        Set<Path> folders = new HashSet<>(Set.of(folder.toRealPath()));
        for (Path mirror : mirrors) {
            folders.add(mirror.toRealPath());
        }
        return folders;
    }

    Path index() {
        return folder.resolve("snapshot.index");
    }

    private static void requireThree(List<Path> mirrors) throws FormatException {
        if (mirrors.size() != MIRROR_COUNT || Set.copyOf(mirrors).size() != MIRROR_COUNT) {
            throw new FormatException(
                    FormatException.Reason.BAD_CHANGE, "the history needs three different mirror folders");
        }
    }
}
