package io.pleat.store.internal.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pleat.core.Workspace;
import io.pleat.core.store.StoreException;
import io.pleat.store.internal.blobs.Blobs;
import io.pleat.store.internal.blobs.Keys;
import io.pleat.store.internal.catalog.Migrations;
import io.pleat.store.internal.catalog.Migrations.Identity;
import io.pleat.store.internal.sql.Database;
import java.io.IOException;
import java.util.Optional;

/**
 * Ties a catalog to its blobs by an id that both carry, so that an empty or wrong catalog can never collect a bucket. The
 * catalog gets it first, then the blobs, and then the catalog notes that they have it; a crash may come between any two.
 */
final class StoreIdentity {
    private static final String PREFIX = "pleat store ";
    private static final int LONGEST_MARKER = 256;

    private StoreIdentity() {}

    /** Returns the store's id, after making or migrating the store if need be. */
    static String establish(Database catalog, Blobs blobs) throws IOException {
        // In this order, another process that is making the store never shows as blobs without a catalog.
        Optional<String> marked = markerOf(blobs);
        Identity identity = catalog.read(Migrations::identity).orElse(null);
        if (marked.isPresent() && (identity == null || !identity.id().equals(marked.get()))) {
            throw mismatch(
                    catalog,
                    blobs,
                    identity == null
                            ? "the catalog is empty, and the blobs are those of a store"
                            : "they are of different stores");
        }
        if (identity == null) {
            requireNoBlobs(catalog, blobs);
        }
        if (identity == null || identity.version() < Migrations.VERSION) {
            identity = catalog.write(sql -> Migrations.migrate(sql, Keys.random()));
        }
        if (identity.version() > Migrations.VERSION) {
            throw new StoreException(
                    StoreException.Kind.MISCONFIGURED,
                    "the store has version " + identity.version() + ", and this release reads up to "
                            + Migrations.VERSION);
        }
        if (!identity.claimed()) {
            claim(catalog, blobs, identity.id());
        } else if (marked.isEmpty()) {
            verify(catalog, blobs, identity.id());
        }
        return identity.id();
    }

    static void verify(Database catalog, Blobs blobs, String id) throws IOException {
        Optional<String> marked = markerOf(blobs);
        if (marked.isEmpty()) {
            throw mismatch(catalog, blobs, "the catalog is in use, and the blobs have no object " + Keys.MARKER);
        }
        if (!marked.get().equals(id)
                || !catalog.read(Migrations::identity).map(Identity::id).equals(marked)) {
            throw mismatch(catalog, blobs, "they are of different stores");
        }
    }

    private static void claim(Database catalog, Blobs blobs, String id) throws IOException {
        if (markerOf(blobs).isEmpty()) {
            byte[] marker = (PREFIX + id + "\n").getBytes(US_ASCII);
            try (Workspace workspace = new Workspace();
                    Blobs.Upload upload = blobs.create(Keys.MARKER, workspace)) {
                upload.write(marker, 0, marker.length);
                upload.finish();
            }
        }
        verify(catalog, blobs, id);
        catalog.write(Migrations::claim);
    }

    /** Blobs that have lost their marker are still somebody's, unless that somebody has just made this catalog. */
    private static void requireNoBlobs(Database catalog, Blobs blobs) throws IOException {
        blobs.list(keys -> {
            if (!keys.isEmpty() && catalog.read(Migrations::identity).isEmpty()) {
                throw mismatch(catalog, blobs, "the catalog is empty, and there are blobs already");
            }
        });
    }

    private static Optional<String> markerOf(Blobs blobs) throws IOException {
        byte[] marker = new byte[LONGEST_MARKER];
        int length = blobs.read(Keys.MARKER, 0, marker, 0, marker.length);
        return length < 0
                ? Optional.empty()
                : Optional.of(new String(marker, 0, length, US_ASCII)
                        .replace(PREFIX, "")
                        .strip());
    }

    private static StoreException mismatch(Database catalog, Blobs blobs, String why) {
        return new StoreException(
                StoreException.Kind.MISCONFIGURED,
                "the catalog " + catalog + " and the blobs at " + blobs + " do not belong together: " + why);
    }
}
