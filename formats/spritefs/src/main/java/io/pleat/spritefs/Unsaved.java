package io.pleat.spritefs;

import java.util.List;

/**
 * A transaction that made changes and was rolled back, by its caller or after a crash.
 *
 * @param lsn its last record before that; {@link Repository#viewAt} gives its files
 * @param branch which it was on
 * @param owner whose it was
 * @param paths the files that it had added, changed or removed
 */
public record Unsaved(long lsn, String branch, String owner, List<String> paths) {}
