package io.pleat.service.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.service.Admission;
import io.pleat.service.Refusal;
import io.pleat.service.spritefs.OpenHandles.Use;
import io.pleat.spritefs.DurableStream;
import io.pleat.spritefs.Key;
import io.pleat.spritefs.Repository;
import io.pleat.spritefs.StreamKind;
import io.pleat.v1.RecordStreamKind;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The named streams and repositories under the data folder. */
@Singleton
final class DataFolder {
    static final String STREAMS = "streams";
    static final String REPOSITORIES = "repositories";

    private static final Logger LOG = Logger.getLogger(DataFolder.class);

    /** No slash and no leading dot, so it stays in its folder; lower case, so it is one name on any file system. */
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,99}");

    private final StorageSettings settings;
    private final Shard shard;
    private final KeyFolder keys;
    private final OpenHandles<Keyed<DurableStream>> streams;
    private final OpenHandles<Keyed<Repository>> repositories;

    private interface KeyedOpener<T> {
        T open(@Nullable Key key) throws IOException;
    }

    DataFolder(StorageSettings settings, Shard shard, Admission admission) {
        this.shard = shard;
        this.settings = settings;
        this.keys = new KeyFolder(settings);
        this.streams = new OpenHandles<>(admission, stream -> stream.item().isBroken());
        this.repositories =
                new OpenHandles<>(admission, repository -> repository.item().isBroken());
    }

    void useStream(String name, RecordStreamKind kind, boolean create, Use<DurableStream> use) throws IOException {
        holdStream(name, kind, create, held -> use.accept(held.get()));
    }

    void useRepository(String name, boolean create, Use<Repository> use) throws IOException {
        holdRepository(name, create, held -> use.accept(held.get()));
    }

    /** For a call that stays open, and so checks the key as it goes. */
    void holdStream(String name, RecordStreamKind asked, boolean create, Use<Keyed<DurableStream>> use)
            throws IOException {
        StreamKind kind = RecordMessages.kind(asked)
                .orElseThrow(() -> new Refusal(Refusal.Reason.BAD_REQUEST, "the stream's kind must be given"));
        Path folder = folder(STREAMS, name);
        OpenHandles.Opener<Keyed<DurableStream>> opener = workspace -> {
            List<Path> mirrors = mirrors(STREAMS, name);
            if (!create && !DurableStream.existsIn(folder, mirrors, kind)) {
                throw new FormatException(Reason.NOT_FOUND, "there is no " + kind.fileName() + " named " + name);
            }
            Keyed<DurableStream> stream =
                    withKey(name, key -> DurableStream.openIn(folder, mirrors, kind, key, workspace));
            warnOf(stream.item().mendedMirrors(), stream.item().tornTails());
            return stream;
        };
        streams.use(name + "/" + kind, opener, use);
    }

    /** For a call that stays open, and so checks the key as it goes. */
    void holdRepository(String name, boolean create, Use<Keyed<Repository>> use) throws IOException {
        Path folder = folder(REPOSITORIES, name);
        OpenHandles.Opener<Keyed<Repository>> opener = workspace -> {
            boolean exists = Repository.exists(folder);
            if (!exists && !create) {
                throw new FormatException(Reason.NOT_FOUND, "there is no repository named " + name);
            }
            Keyed<Repository> repository = withKey(
                    name,
                    key -> exists
                            ? Repository.open(folder, key, workspace)
                            : Repository.create(folder, mirrors(REPOSITORIES, name), key, workspace));
            warnOf(repository.item().mendedMirrors(), repository.item().tornTails());
            return repository;
        };
        repositories.use(name, opener, use);
    }

    /** Release 0.1.0 did not note where a named history's mirrors lie. That is made up for while the setting tells. */
    void noteMirrors(@Observes StartupEvent event) {
        for (Path root : settings.mirrors().orElse(List.of())) {
            try (DirectoryStream<Path> folders = Files.newDirectoryStream(root.resolve(STREAMS))) {
                for (Path folder : folders) {
                    noteMirrorsOf(folder.getFileName().toString());
                }
            } catch (NoSuchFileException none) {
                // No named history has a mirror there.
            } catch (IOException | DirectoryIteratorException e) {
                LOG.warnf(e, "cannot list the mirrors in %s", root);
            }
        }
    }

    void close(@Observes ShutdownEvent event) {
        streams.closeIdle(0);
        repositories.closeIdle(0);
    }

    private void noteMirrorsOf(String name) {
        try {
            DurableStream.noteMirrors(folder(STREAMS, name), mirrors(STREAMS, name));
        } catch (Refusal notOurs) {
            // It is another shard's, or no stream at all.
        } catch (IOException e) {
            LOG.warnf(e, "cannot note the mirrors of %s", name);
        }
    }

    private <T extends Closeable> Keyed<T> withKey(String name, KeyedOpener<T> opener) throws IOException {
        Key key = keys.read(name);
        try {
            return new Keyed<>(opener.open(key), name, key, keys);
        } catch (FormatException e) {
            throw e.reason() == Reason.BAD_KEY ? KeyFolder.mismatch(name, String.valueOf(e.getMessage())) : e;
        }
    }

    private static void warnOf(List<Path> mended, List<Path> tornTails) {
        mended.forEach(mirror -> LOG.warnf("%s has been mended from another mirror", mirror));
        tornTails.forEach(tail -> LOG.warnf("the bytes after a stream's last whole batch have been moved to %s", tail));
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
}
