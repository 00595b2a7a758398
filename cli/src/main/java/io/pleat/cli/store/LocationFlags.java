package io.pleat.cli.store;

import io.pleat.cli.shell.Arguments;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.Shell;
import io.pleat.cli.shell.UsageException;
import io.pleat.store.StoreLocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where a store is. Without them the environment does, with the servers' own settings. */
public final class LocationFlags {
    public static final String FOLDER_VARIABLE = "PLEAT_STORE_FOLDER";
    public static final String CATALOG_VARIABLE = "PLEAT_STORE_CATALOG";
    public static final String BLOBS_VARIABLE = "PLEAT_STORE_BLOBS";

    @Option(
            names = "--store",
            paramLabel = "DIR",
            description = "The store's folder (default: ~/.local/share/pleat/store).")
    @Nullable
    Path folder;

    @Option(
            names = "--catalog",
            paramLabel = "JDBC_URL",
            description =
                    "With --blobs, a store that machines share: jdbc:postgresql://HOST/DATABASE?user=NAME. The password is taken from PLEAT_CATALOG_PASSWORD.")
    @Nullable
    String catalog;

    @Option(names = "--blobs", paramLabel = "DIR|s3://BUCKET/PREFIX", description = "Where that store keeps its data.")
    @Nullable
    String blobs;

    public boolean isGiven() {
        return folder != null || catalog != null || blobs != null;
    }

    /** The store that the flags name, or else the environment, or else the default one. */
    public StoreLocation resolve(Shell shell) throws Failure {
        return resolve(shell, defaultFolder(shell.environment()));
    }

    /** The same, with another default. */
    public StoreLocation resolve(Shell shell, Path otherwise) throws Failure {
        Map<String, String> environment = shell.environment();
        if (isGiven()) {
            return locate(folder, catalog, blobs, "--store, or both --catalog and --blobs")
                    .withPasswordFrom(environment);
        }
        String named = valueOf(environment, FOLDER_VARIABLE);
        String url = valueOf(environment, CATALOG_VARIABLE);
        String data = valueOf(environment, BLOBS_VARIABLE);
        if (named == null && url == null && data == null) {
            return StoreLocation.folder(otherwise);
        }
        return locate(
                        named == null ? null : Arguments.path(named),
                        url,
                        data,
                        FOLDER_VARIABLE + ", or both " + CATALOG_VARIABLE + " and " + BLOBS_VARIABLE)
                .withPasswordFrom(environment);
    }

    private static StoreLocation locate(
            @Nullable Path folder, @Nullable String catalog, @Nullable String blobs, String choices) throws Failure {
        if (folder != null && catalog == null && blobs == null) {
            if (Files.exists(folder) && !Files.isDirectory(folder)) {
                throw new Failure(folder, "is not a folder");
            }
            return StoreLocation.folder(folder);
        }
        if (folder != null || catalog == null || blobs == null) {
            throw new UsageException("give either " + choices);
        }
        return UsageException.unlessInvalid(() -> StoreLocation.of(catalog, blobs));
    }

    private static Path defaultFolder(Map<String, String> environment) throws Failure {
        String home = Objects.requireNonNullElse(valueOf(environment, "HOME"), System.getProperty("user.home"));
        return Arguments.path(Objects.requireNonNullElse(valueOf(environment, "XDG_DATA_HOME"), home + "/.local/share"))
                .resolve("pleat/store");
    }

    private static @Nullable String valueOf(Map<String, String> environment, String variable) {
        String value = environment.getOrDefault(variable, "");
        return value.isEmpty() ? null : value;
    }
}
