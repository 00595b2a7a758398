package io.pleat.service.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.files.FileNames;
import io.pleat.store.StoreLocation;
import java.net.URLEncoder;
import java.util.Map;
import java.util.Optional;

/** Reads where the store is from the settings and the environment. */
final class StoreLocations {
    /** The password of the key file with which the service proves itself to PostgreSQL. */
    private static final String KEY_PASSWORD_VARIABLE = "PLEAT_CATALOG_SSLPASSWORD";

    private StoreLocations() {}

    /** Throws {@link IllegalArgumentException} for settings that cannot be right, without quoting them. */
    static Optional<StoreLocation> from(StoreSettings settings, Map<String, String> environment) {
        if (settings.catalog().isPresent() != settings.blobs().isPresent()) {
            throw new IllegalArgumentException("pleat.store.catalog and pleat.store.blobs must be set together");
        }
        if (settings.catalog().isEmpty()) {
            return settings.folder().map(folder -> StoreLocation.folder(FileNames.toPath(folder)));
        }
        if (settings.folder().isPresent()) {
            throw new IllegalArgumentException("set pleat.store.folder or pleat.store.catalog, not both");
        }
        String catalog = settings.catalog().orElseThrow();
        String blobs = settings.blobs().orElseThrow();
        StoreLocation location = StoreLocation.of(catalog, blobs);
        String keyPassword = environment.get(KEY_PASSWORD_VARIABLE);
        if (keyPassword != null && !location.isEmbedded() && !location.secrets().containsKey("sslpassword")) {
            String property = (catalog.contains("?") ? "&" : "?") + "sslpassword=";
            location = StoreLocation.of(catalog + property + URLEncoder.encode(keyPassword, UTF_8), blobs);
        }
        return Optional.of(location.withPasswordFrom(environment));
    }
}
