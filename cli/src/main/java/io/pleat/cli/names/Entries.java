package io.pleat.cli.names;

import com.fasterxml.jackson.core.JsonGenerator;
import io.pleat.cli.store.StoreClient;
import io.pleat.store.Entry;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** How names are shown. */
final class Entries {
    private static final String ROW = "%-10s  %15s  %15s  %-20s  %s";

    private Entries() {}

    static String describe(Entry entry) {
        return entry.name() + ": " + entry.format() + ", " + count(entry.plainBytes()) + " bytes plain"
                + (entry.storedBytes() == StoreClient.UNTOLD ? "" : ", " + count(entry.storedBytes()) + " stored");
    }

    static String heading() {
        return String.format(ROW, "format", "plain", "stored", "modified", "name");
    }

    /** The name comes last, so that it can have any length and rows can be printed as they come. */
    static String row(Entry entry) {
        return String.format(
                ROW,
                entry.format(),
                count(entry.plainBytes()),
                entry.storedBytes() == StoreClient.UNTOLD ? "-" : count(entry.storedBytes()),
                entry.modified().truncatedTo(ChronoUnit.SECONDS),
                entry.name());
    }

    static void writeJson(Entry entry, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", entry.name());
        json.writeStringField("format", entry.format());
        if (!entry.mediaType().isEmpty()) {
            json.writeStringField("media_type", entry.mediaType());
        }
        json.writeNumberField("plain_bytes", entry.plainBytes());
        if (entry.storedBytes() != StoreClient.UNTOLD) {
            json.writeNumberField("stored_bytes", entry.storedBytes());
        }
        json.writeNumberField("items", entry.items());
        json.writeStringField("modified", entry.modified().toString());
        json.writeEndObject();
        json.writeRaw('\n');
    }

    static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** As in "1 blob" and "2 blobs". */
    static String count(long number, String noun) {
        return count(number) + " " + noun + (number == 1 ? "" : "s");
    }
}
