package io.pleat.service.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.service.Admission;
import io.pleat.service.Refusal;
import io.pleat.spritefs.DurableStream;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.StreamKind;
import io.pleat.v1.RecordStreamKind;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The named streams and repositories under the data folder. */
@Singleton
final class DataFolder {
    private static final Logger LOG = Logger.getLogger(DataFolder.class);

    /** No slash and no leading dot, so it stays in its folder; lower case, so it is one name on any file system. */
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,99}");

    private final StorageSettings settings;
    private final Shard shard;
    private final OpenHandles<DurableStream> streams;
    private final OpenHandles<Repository> repositories;

    DataFolder(StorageSettings settings, Shard shard, Admission admission) {
        this.shard = shard;
        this.settings = settings;
        this.streams = new OpenHandles<>(admission, DurableStream::isBroken);
        this.repositories = new OpenHandles<>(admission, Repository::isBroken);
    }

    void useStream(String name, RecordStreamKind asked, boolean create, OpenHandles.Use<DurableStream> use)
            throws IOException {
        StreamKind kind = RecordMessages.kind(asked)
                .orElseThrow(() -> new Refusal(Refusal.Reason.BAD_REQUEST, "the stream's kind must be given"));
        Path folder = folder("streams", name);
        List<Path> mirrors = settings.mirrors().isPresent()
                ? mirrors("streams", name)
                : List.of(folder, folder.resolve("mirror-2"), folder.resolve("mirror-3"));
        List<Path> files = (kind == StreamKind.HISTORY ? mirrors : List.of(folder))
                .stream().map(place -> place.resolve(kind.fileName())).toList();
        OpenHandles.Opener<DurableStream> opener = workspace -> {
            if (!create && files.stream().noneMatch(Files::exists)) {
                throw new FormatException(Reason.NOT_FOUND, "there is no " + kind.fileName() + " named " + name);
            }
            DurableStream stream = DurableStream.open(files, kind, key(name), workspace);
            warnOf(stream.mendedMirrors());
            return stream;
        };
        streams.use(name + "/" + kind, opener, use);
    }

    void useRepository(String name, boolean create, OpenHandles.Use<Repository> use) throws IOException {
        Path folder = folder("repositories", name);
        OpenHandles.Opener<Repository> opener = workspace -> {
            if (Repository.exists(folder)) {
                Repository repository = Repository.open(folder, key(name), workspace);
                warnOf(repository.mendedMirrors());
                return repository;
            }
            if (!create) {
                throw new FormatException(Reason.NOT_FOUND, "there is no repository named " + name);
            }
            return Repository.create(folder, mirrors("repositories", name), key(name), workspace);
        };
        repositories.use(name, opener, use);
    }

    void close(@Observes ShutdownEvent event) {
        streams.closeIdle(0);
        repositories.closeIdle(0);
    }

    private static void warnOf(List<Path> mended) {
        mended.forEach(mirror -> LOG.warnf("%s has been mended from another mirror", mirror));
    }

    private Path folder(String section, String name) throws Refusal {
        if (!NAME.matcher(name).matches()) {
            throw new Refusal(
                    Refusal.Reason.BAD_REQUEST,
                    "a name is up to 100 lower-case letters, digits, dots, dashes and underscores, and begins with a letter or digit");
        }
        shard.requireOwned(name);
        return settings.data().resolve(section).resolve(name);
    }

    private List<Path> mirrors(String section, String name) {
        return settings.mirrors().orElse(List.of()).stream()
                .map(root -> root.resolve(section).resolve(name))
                .toList();
    }

    private @Nullable Key key(String name) throws IOException {
        Optional<Path> file =
                settings.keys().map(keys -> keys.resolve(name + ".key")).filter(Files::exists);
        if (file.isEmpty() && settings.requireKey()) {
            throw new FormatException(Reason.BAD_KEY, "the key of " + name + " is missing");
        }
        return file.isEmpty() ? null : Key.read(file.get());
    }
}
