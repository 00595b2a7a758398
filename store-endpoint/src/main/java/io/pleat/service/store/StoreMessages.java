package io.pleat.service.store;

import com.google.protobuf.Timestamp;
import io.pleat.core.store.Selection;
import io.pleat.service.Refusal;
import io.pleat.store.Entry;
import io.pleat.v1.ByteRange;
import io.pleat.v1.GetRequest;
import io.pleat.v1.StoreEntry;
import java.time.Duration;
import java.time.Instant;

/** Converts between the store's types and the API's. */
final class StoreMessages {
    /** Ten thousand years, which is also the most that the message is defined to hold. */
    private static final long MOST_SECONDS = 315_576_000_000L;

    private StoreMessages() {}

    static StoreEntry toMessage(Entry entry) {
        Instant modified = entry.modified();
        return StoreEntry.newBuilder()
                .setName(entry.name())
                .setFormat(entry.format())
                .setMediaType(entry.mediaType())
                .setPlainBytes(entry.plainBytes())
                .setStoredBytes(entry.storedBytes())
                .setItems(entry.items())
                .setModified(Timestamp.newBuilder()
                        .setSeconds(modified.getEpochSecond())
                        .setNanos(modified.getNano()))
                .setVersion(entry.version())
                .build();
    }

    static Selection selectionOf(GetRequest request) throws Refusal {
        ByteRange range = request.getRange();
        return switch (request.getSelectionCase()) {
            case RANGE ->
                new Selection.Range(range.getOffset(), range.hasLength() ? range.getLength() : Long.MAX_VALUE);
            case STATE -> new Selection.State(request.getState());
            case PATH -> new Selection.Pointer(request.getPath());
            case PACKED -> request.getPacked() ? Selection.PACKED : Selection.ALL;
            case LAST_LINES -> new Selection.LastLines(lineCount(request.getLastLines()));
            case SELECTION_NOT_SET -> Selection.ALL;
        };
    }

    static long lineCount(long lines) throws Refusal {
        if (lines < 0) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, "the number of lines is negative");
        }
        return lines;
    }

    /** {@code what} names it in the error. */
    static Duration durationOf(com.google.protobuf.Duration given, String what) throws Refusal {
        if (given.getSeconds() < 0 || given.getNanos() < 0 || given.getSeconds() > MOST_SECONDS) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, what + " must be from 0 to 10,000 years");
        }
        return Duration.ofSeconds(given.getSeconds(), given.getNanos());
    }
}
