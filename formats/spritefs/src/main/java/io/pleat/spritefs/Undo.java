package io.pleat.spritefs;

import java.util.List;

/**
 * One step back through a file's edits.
 *
 * @param lsn the edit
 * @param changes what turns the text after it into the text before it
 */
public record Undo(long lsn, List<Change> changes) {}
