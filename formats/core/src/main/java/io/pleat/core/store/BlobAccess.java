package io.pleat.core.store;

import java.io.IOException;
import java.util.List;

/**
 * The blobs of a store, for a job that writes. What it creates or pins is safe from the collector until the job ends,
 * and after that only if a name uses it. Thread-safe, so that one blob can be sent while the next is filled.
 *
 * <p>Blobs that are to be shared between names are found through an index of some of their chunks' hashes.
 */
public interface BlobAccess {
    BlobWriter create() throws IOException;

    Blob open(BlobId blob);

    /** Lets any later job of this format find a finished blob by these hashes. */
    void index(BlobId blob, long[] hashes) throws IOException;

    /** The indexed blobs that have any of these hashes, newest first. It takes one query, so ask in batches. */
    List<BlobId> find(long[] hashes) throws IOException;

    /** The indexed blobs that were written just before and just after this one. */
    List<BlobId> neighbours(BlobId blob) throws IOException;

    /** Must come before a blob that was found is relied on. False if it is being deleted, or is no longer indexed. */
    boolean pin(BlobId blob) throws IOException;

    /** Stops a blob from being found, because it is damaged or has been rewritten. */
    void unindex(BlobId blob) throws IOException;
}
