package io.pleat.spritefs;

import io.pleat.core.FormatException;
import io.pleat.core.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Which of the three streams some records are. It decides what types 10 and 11 mean. */
public enum StreamKind {
    HISTORY("hist", 'h'),
    FORWARD("fwd", 'f'),
    BACKWARD("bwd", 'b');

    private final String extension;

    /** Stands for it in what encryption authenticates. */
    final byte tag;

    StreamKind(String extension, char tag) {
        this.extension = extension;
        this.tag = (byte) tag;
    }

    /** Its usual file name, such as {@code forward.stream}. */
    public String fileName() {
        return name().toLowerCase(Locale.ROOT) + ".stream";
    }

    /** The kind that a file's name tells: {@code x.fwd} or {@code forward.stream}, also with further extensions. */
    public static Optional<StreamKind> ofName(String fileName) {
        String name = fileName.toLowerCase(Locale.ROOT) + ".";
        return Arrays.stream(values())
                .filter(kind -> name.contains("." + kind.extension + ".") || name.startsWith(kind.fileName() + "."))
                .findFirst();
    }

    /**
     * The kind that a stream's record types tell. Where it makes no difference to any record, that is any kind. Empty
     * if it stays open. Damage ends the search, and is left for the reader to report.
     */
    public static Optional<StreamKind> ofRecords(InputStream stream, Workspace workspace) throws IOException {
        Set<StreamKind> seen = EnumSet.noneOf(StreamKind.class);
        boolean matters = false;
        try (RecordScanner records = new RecordScanner(stream, workspace)) {
            while (records.next()) {
                RecordTypes.onlyKindOf(records.header.type()).ifPresent(seen::add);
                matters |= RecordTypes.dependsOnKind(records.header.type()) || records.header.has(Header.ENCRYPTED);
            }
        } catch (FormatException e) {
            // What came before it is all there is to go by.
        }
        return seen.size() == 1 ? seen.stream().findFirst() : matters ? Optional.empty() : Optional.of(FORWARD);
    }
}
