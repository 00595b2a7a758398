package io.pleat.savestream.samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.StringJoiner;

/** Builds states as v86 lays them out. No emulator could run them. */
public final class SampleStates {
    private static final int MAGIC = 0x86768676;
    private static final int VERSION = 6;
    private static final int HEADER_BYTES = 16;

    private SampleStates() {}

    /** A state with these regions, whose info has {@code stateJson} as its member {@code state}. */
    public static byte[] of(String stateJson, byte[]... regions) {
        StringJoiner infos = new StringJoiner(",");
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        for (byte[] region : regions) {
            infos.add("{\"offset\":" + buffer.size() + ",\"length\":" + region.length + "}");
            buffer.writeBytes(region);
            buffer.writeBytes(new byte[-region.length & 3]);
        }
        return raw("{\"buffer_infos\":[" + infos + "],\"state\":" + stateJson + "}", buffer.toByteArray());
    }

    /** A state with any info and buffer, which need not fit each other. */
    public static byte[] raw(String info, byte[] buffer) {
        byte[] text = info.getBytes(UTF_8);
        int start = (HEADER_BYTES + text.length + 3) & ~3;
        ByteBuffer state = ByteBuffer.allocate(start + buffer.length).order(ByteOrder.LITTLE_ENDIAN);
        return state.putInt(MAGIC)
                .putInt(VERSION)
                .putInt(state.capacity())
                .putInt(text.length)
                .put(text)
                .put(start, buffer)
                .array();
    }
}
