package io.pleat.store.internal.blobs;

import io.pleat.core.store.BlobId;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.regex.Pattern;

/** The keys of objects, and where each stands below the store's folder or prefix. */
public final class Keys {
    /** The object that holds the store's id. */
    public static final String MARKER = "pleat-store";

    static final String BLOBS = "blobs/";

    private static final Pattern BLOB_KEY = Pattern.compile("[0-9a-f]{32}");
    private static final SecureRandom RANDOM = new SecureRandom();

    private Keys() {}

    public static String random() {
        return new BlobId(RANDOM.nextLong(), RANDOM.nextLong(), 0).key();
    }

    /** The first two digits make a folder, which keeps folders small. */
    static String pathOf(String key) {
        return key.equals(MARKER) ? key : BLOBS + key.substring(0, 2) + "/" + key;
    }

    /** Empty for what is not a blob's path. Such objects are somebody else's, and are left alone. */
    static Optional<String> ofPath(String path) {
        String key = path.substring(path.lastIndexOf('/') + 1);
        return isBlob(key) && pathOf(key).equals(path) ? Optional.of(key) : Optional.empty();
    }

    static boolean isBlob(String key) {
        return BLOB_KEY.matcher(key).matches();
    }
}
