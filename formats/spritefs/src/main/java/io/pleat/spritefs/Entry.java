package io.pleat.spritefs;

/**
 * One name in a folder.
 *
 * @param name within its folder
 * @param kind what it is
 * @param version names its content. An edit must quote the version that it is based on. A folder with changes that have
 *     not been committed has {@link Hash#ZERO}.
 */
public record Entry(String name, Kind kind, Hash version) {
    public enum Kind {
        FOLDER,
        FILE,
        EXECUTABLE,
        LINK
    }
}
