package io.pleat.core.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/** What shows whether a file has changed: taken before it is read, and compared afterwards. */
public record FileVersion(
        long size, FileTime modified, @Nullable Object identity) {
    public static FileVersion of(BasicFileAttributes file) {
        return new FileVersion(file.size(), file.lastModifiedTime(), file.fileKey());
    }

    public static FileVersion of(Path file) throws IOException {
        return of(Files.readAttributes(file, BasicFileAttributes.class));
    }

    /** False if the file has been written to, replaced or removed since. */
    public boolean isCurrent(Path file) {
        try {
            return equals(of(file));
        } catch (IOException gone) {
            return false;
        }
    }
}
