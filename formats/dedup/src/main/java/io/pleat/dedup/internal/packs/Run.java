package io.pleat.dedup.internal.packs;

/**
 * Chunks that follow each other both in a name and in a pack.
 *
 * @param pack the pack's place in the manifest's list
 * @param first the number of the first chunk in the pack
 * @param count how many chunks there are
 * @param bytes their plain size, so that seeking opens no pack
 * @param times how often they come in a row, which keeps a stretch of zeros to one run
 */
public record Run(int pack, int first, int count, int bytes, int times) {
    /** The number of the chunk after the last. */
    public int end() {
        return first + count;
    }

    /** How many of the name's bytes it stands for. */
    public long totalBytes() {
        return (long) bytes * times;
    }
}
