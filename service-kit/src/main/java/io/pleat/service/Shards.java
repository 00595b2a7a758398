package io.pleat.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.Bytes;

/** Which replica of a stateful service owns a name. Stored data depends on this, so it can never change. */
public final class Shards {
    private Shards() {}

    public static int owner(String name, int shards) {
        byte[] bytes = name.getBytes(UTF_8);
        return Integer.remainderUnsigned(Bytes.crc32c(bytes, 0, bytes.length), shards);
    }
}
