package io.pleat.savestream.internal.states;

import java.io.IOException;

/** A state's regions end to end, each padded with zeros, and the whole padded to a superblock. */
public interface AlignedBuffer {
    int superblocks();

    void read(long position, byte[] into, int offset, int length) throws IOException;
}
