package io.pleat.spritefs.internal.repository;

import io.pleat.spritefs.internal.log.RecordLog;
import java.io.Closeable;
import java.io.IOException;

/** The three logs that are all the truth about a repository, wherever they are kept. */
record RepositoryLogs(RecordLog forward, RecordLog backward, RecordLog history) implements Closeable {
    boolean isBroken() {
        return forward.isBroken() || backward.isBroken() || history.isBroken();
    }

    @Override
    public void close() throws IOException {
        try (forward;
                backward) {
            history.close();
        }
    }
}
