package io.pleat.spritefs;

import io.pleat.core.FormatException;

/**
 * One name in a folder.
 *
 * @param name within its folder
 * @param kind what it is
 * @param version names its content. An edit must quote the version that it is based on. A folder with changes that have
 *     not been committed has {@link Hash#ZERO}.
 */
public record Entry(String name, Kind kind, Hash version) {
    /** Each has a POSIX-like mode in the log. */
    public enum Kind {
        FOLDER(0040000),
        FILE(0100644),
        EXECUTABLE(0100755),
        LINK(0120000);

        final int mode;

        Kind(int mode) {
            this.mode = mode;
        }

        static Kind ofMode(int mode) throws FormatException {
            for (Kind kind : values()) {
                if (kind.mode == mode) {
                    return kind;
                }
            }
            throw new FormatException(
                    FormatException.Reason.CORRUPT, "a tree has the unknown mode " + Integer.toOctalString(mode));
        }
    }
}
