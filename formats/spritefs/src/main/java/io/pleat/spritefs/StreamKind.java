package io.pleat.spritefs;

import io.pleat.core.Workspace;
import io.pleat.spritefs.internal.records.StreamSurvey;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Which of the three streams some records are. It decides what types 10 and 11 mean. */
public enum StreamKind {
    HISTORY("hist"),
    FORWARD("fwd"),
    BACKWARD("bwd");

    private final String extension;

    StreamKind(String extension) {
        this.extension = extension;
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
        return StreamSurvey.kindOf(stream, workspace);
    }
}
