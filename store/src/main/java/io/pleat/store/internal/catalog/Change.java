package io.pleat.store.internal.catalog;

import io.pleat.core.store.BlobId;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one put or append adds to a name.
 *
 * @param storedBytes by how much it changes the name's stored size
 * @param key what tells a retry of an append; may be empty
 * @param base the name as an append that builds on it saw it; null for one that can go at any end
 */
public record Change(
        String name,
        Traits traits,
        List<StoredPart> parts,
        Set<BlobId> used,
        Set<BlobId> released,
        long storedBytes,
        String key,
        @Nullable Base base) {
    /** {@code row} is null if the name did not exist. */
    public record Base(@Nullable NameRow row) {}

    /** Where a change landed. For a retry, that is where it landed the first time. */
    public record Outcome(NameRow row, long offset, long size, boolean repeated) {}
}
