package io.pleat.core.internal.files;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Keeps what is made from a private file private. */
public final class Permissions {
    private static final Set<PosixFilePermission> GROUP = PosixFilePermissions.fromString("---rwx---");

    private final Set<PosixFilePermission> allowed = new HashSet<>(PosixFilePermissions.fromString("rw-rw-rw-"));
    private final Set<GroupPrincipal> groups = new HashSet<>();

    private Permissions() {}

    /** What all of these files allow, as they are now. */
    public static Permissions of(List<Path> sources) throws IOException {
        Permissions common = new Permissions();
        for (Path source : sources) {
            if (Disks.isPosix(source)) {
                PosixFileAttributes attributes = Files.readAttributes(source, PosixFileAttributes.class);
                common.allowed.retainAll(attributes.permissions());
                common.groups.add(attributes.group());
            }
        }
        common.allowed.addAll(PosixFilePermissions.fromString("rw-------"));
        return common;
    }

    /** Creates an empty file that allows no more. The umask applies too. */
    public void createFile(Path file) throws IOException {
        if (!Disks.isPosix(file)) {
            Files.createFile(file);
            return;
        }
        Files.createFile(file, PosixFilePermissions.asFileAttribute(allowed));
        if (allowed.contains(PosixFilePermission.GROUP_READ) && !allowed.contains(PosixFilePermission.OTHERS_READ)) {
            limitToGroup(file, groups);
        }
    }

    /** Gives the file that will replace {@code original} its permissions, and its group if that is allowed. */
    public static void copy(Path original, Path replacement) throws IOException {
        PosixFileAttributes attributes = Files.readAttributes(original, PosixFileAttributes.class);
        Files.setPosixFilePermissions(replacement, attributes.permissions());
        if (!attributes.permissions().contains(PosixFilePermission.OTHERS_READ)) {
            limitToGroup(replacement, Set.of(attributes.group()));
        }
    }

    /** What one group may read must not pass to another. */
    private static void limitToGroup(Path file, Set<GroupPrincipal> groups) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (groups.size() != 1 || !trySetGroup(view, groups.iterator().next())) {
            Set<PosixFilePermission> permissions = view.readAttributes().permissions();
            permissions.removeAll(GROUP);
            view.setPermissions(permissions);
        }
    }

    private static boolean trySetGroup(PosixFileAttributeView file, GroupPrincipal group) throws IOException {
        try {
            if (!file.readAttributes().group().equals(group)) {
                file.setGroup(group);
            }
            return true;
        } catch (FileSystemException notAMember) {
            return false;
        }
    }
}
