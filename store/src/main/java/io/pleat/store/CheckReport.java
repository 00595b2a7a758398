package io.pleat.store;

import java.io.IOException;

/** How much a check covered, and how many problems it found. */
public record CheckReport(long names, long blobs, long bytesRead, long problems) {
    /** Hears of each problem as it is found. */
    @FunctionalInterface
    public interface Listener {
        /** {@code name} is empty if the problem is the catalog's own. */
        void problem(String name, String description) throws IOException;

        /** Called before each blob. Throwing ends the check. */
        default void progress() throws IOException {}
    }
}
