package io.pleat.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.zip.CRC32C;

/** Which replica of a stateful service owns a name. Stored data depends on this, so it can never change. */
public final class Shards {
    private Shards() {}

    public static int owner(String name, int shards) {
        CRC32C hash = new CRC32C();
        hash.update(name.getBytes(UTF_8));
        return (int) (hash.getValue() % shards);
    }
}
