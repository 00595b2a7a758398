package io.pleat.savestream.internal.series;

import io.pleat.core.store.BlobId;
import io.pleat.core.store.Part;
import io.pleat.core.store.Segment;
import java.io.IOException;

/** A state of a series, as far as the end of its blob describes it. */
record StoredState(BlobId blob, Footer footer) {
    static StoredState of(Part part) throws IOException {
        Segment segment = part.segment();
        if (segment == null || part.items() != 1) {
            throw FieldReader.damage("a part of the series is not one state");
        }
        Footer footer = Footer.read(segment.blob(), part.data());
        if (footer.index() != part.firstItem()) {
            throw FieldReader.damage("state " + footer.index() + " stands in the place of " + part.firstItem());
        }
        return new StoredState(segment.blob(), footer);
    }
}
