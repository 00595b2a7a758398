package io.pleat.store.internal.blobs;

import io.pleat.core.Workspace;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;

/**
 * Objects that are written once, under a key that is never used again. Nothing here needs to be atomic between machines:
 * the catalog decides who may write or delete what. Thread-safe.
 */
public interface Blobs extends Closeable {
    /** Starts an object. It can be read, and is durable, once {@link Upload#finish} returns. */
    Upload create(String key, Workspace workspace) throws IOException;

    /** Reads a range, and returns how many of its bytes there are; -1 if there is no such object. */
    int read(String key, long position, byte[] into, int offset, int length) throws IOException;

    /** Empty if there is no such object. */
    OptionalLong size(String key) throws IOException;

    /** Gives every object's key, in pages. */
    void list(PageListener listener) throws IOException;

    /** Does nothing if there is no such object. */
    void delete(String key) throws IOException;

    /** Frees what unfinished uploads hold, for those keys that {@code abandoned} accepts. Returns how many bytes that was. */
    long abortUploads(KeyTest abandoned) throws IOException;

    /** Takes one page of a listing. */
    interface PageListener {
        void accept(List<String> keys) throws IOException;
    }

    /** A question about a key. */
    interface KeyTest {
        boolean test(String key) throws IOException;
    }

    /** An object that is being written. Closing it without finishing abandons it. */
    interface Upload extends Closeable {
        void write(byte[] bytes, int offset, int length) throws IOException;

        void finish() throws IOException;
    }
}
