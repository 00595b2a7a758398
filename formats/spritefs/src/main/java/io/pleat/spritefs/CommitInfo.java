package io.pleat.spritefs;

import java.util.List;

/**
 * One commit in a log.
 *
 * @param hash its address
 * @param parents the commit that it followed on its branch, then any that it merged
 * @param author who made it, and when
 * @param message why
 * @param lsn the last forward record of its transaction's work
 */
public record CommitInfo(Hash hash, List<Hash> parents, Person author, String message, long lsn) {}
