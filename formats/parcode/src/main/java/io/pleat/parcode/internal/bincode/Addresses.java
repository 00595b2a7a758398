package io.pleat.parcode.internal.bincode;

import io.pleat.parcode.internal.chunks.Buffer;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The addresses of {@code std::net}.
 *
 * <pre>
 * [ variant: 0 for version 4, 1 for version 6 ] | 4 or 16 bytes | [ port as a u16 ]
 * </pre>
 */
public enum Addresses implements TextForm {
    IP(true, true, false),
    IP_V4(true, false, false),
    IP_V6(false, true, false),
    SOCKET(true, true, true),
    SOCKET_V4(true, false, true),
    SOCKET_V6(false, true, true);

    /** A scope, as in {@code [fe80::1%2]:80}, is refused: bincode would lose it. */
    private static final Pattern WITH_PORT = Pattern.compile("(?:([\\d.]+)|\\[([^]]*:[^]]*)]):(\\d{1,5})");

    private static final int LONGEST_TEXT = 64;

    private final boolean takesV4;
    private final boolean takesV6;
    private final boolean hasPort;

    Addresses(boolean takesV4, boolean takesV6, boolean hasPort) {
        this.takesV4 = takesV4;
        this.takesV6 = takesV6;
        this.hasPort = hasPort;
    }

    @Override
    public boolean put(String text, Buffer out) throws IOException {
        if (text.length() > LONGEST_TEXT) {
            return false;
        }
        if (!hasPort) {
            return putHost(text, out);
        }
        Matcher parts = WITH_PORT.matcher(text);
        if (!parts.matches() || !putHost(parts.group(parts.group(1) != null ? 1 : 2), out)) {
            return false;
        }
        int port = Integer.parseInt(parts.group(3));
        BincodeScalars.putVarint(out, port);
        return port <= 0xffff;
    }

    @Override
    public String read(BincodeCursor in) throws SchemaMismatch {
        long variant = takesV4 && takesV6 ? in.varint(Integer.BYTES) : takesV4 ? 0 : 1;
        if (variant > 1) {
            throw in.mismatch("an address has no variant number " + variant);
        }
        String host = variant == 0
                ? IpText.spellV4(in.bytes, in.take(IpText.V4_BYTES))
                : IpText.spellV6(in.bytes, in.take(IpText.V6_BYTES));
        return hasPort ? (variant == 0 ? host : "[" + host + "]") + ":" + in.varint(Short.BYTES) : host;
    }

    private boolean putHost(String host, Buffer out) throws IOException {
        boolean isV6 = host.contains(":");
        byte[] octets = isV6 ? IpText.parseV6(host) : IpText.parseV4(host);
        if (octets == null || !(isV6 ? takesV6 : takesV4)) {
            return false;
        }
        if (takesV4 && takesV6) {
            out.put(isV6 ? 1 : 0);
        }
        out.put(octets);
        return true;
    }
}
