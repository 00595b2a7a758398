package io.pleat.core.store;

import java.io.IOException;
import java.io.OutputStream;

/** A blob that is being written. Closing it without {@link #finish} abandons it. Not thread-safe. */
public abstract class BlobWriter extends OutputStream {
    /** Makes the blob durable. */
    public abstract BlobId finish() throws IOException;
}
