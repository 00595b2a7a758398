package io.pleat.parcode.internal.bincode;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * IP addresses as Rust reads and spells them (RFC 5952). {@code InetAddress} will not do: it looks names up, takes
 * short forms such as 127.1, and turns a mapped address into one of version 4.
 */
final class IpText {
    static final int V4_BYTES = 4;
    static final int V6_BYTES = 16;

    private static final int GROUPS = 8;
    private static final Pattern OCTET = Pattern.compile("0|[1-9]\\d{0,2}");
    private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{1,4}");

    private IpText() {}

    static byte @Nullable [] parseV4(String text) {
        String[] parts = text.split("\\.", -1);
        byte[] octets = new byte[parts.length];
        for (int i = 0; i < parts.length; i++) {
            if (!OCTET.matcher(parts[i]).matches() || Integer.parseInt(parts[i]) > 255) {
                return null;
            }
            octets[i] = (byte) Integer.parseInt(parts[i]);
        }
        return octets.length == V4_BYTES ? octets : null;
    }

    static byte @Nullable [] parseV6(String text) {
        int gap = text.indexOf("::");
        byte[] head = gap < 0 ? parseGroups(text, true) : parseGroups(text.substring(0, gap), false);
        byte[] tail = gap < 0 ? new byte[0] : parseGroups(text.substring(gap + 2), true);
        if (head == null
                || tail == null
                || (gap < 0 ? head.length != V6_BYTES : head.length + tail.length >= V6_BYTES)) {
            return null;
        }
        byte[] octets = Arrays.copyOf(head, V6_BYTES);
        System.arraycopy(tail, 0, octets, V6_BYTES - tail.length, tail.length);
        return octets;
    }

    static String spellV4(byte[] bytes, int at) {
        return IntStream.range(at, at + V4_BYTES)
                .mapToObj(i -> Integer.toString(bytes[i] & 0xff))
                .collect(Collectors.joining("."));
    }

    static String spellV6(byte[] bytes, int at) {
        int[] groups = new int[GROUPS];
        Arrays.setAll(groups, i -> (bytes[at + 2 * i] & 0xff) << 8 | (bytes[at + 2 * i + 1] & 0xff));
        // The first of the longest runs of zeros is left out, unless it is a single one.
        int gapEnd = 0;
        int gapLength = 1;
        for (int i = 0, run = 0; i < GROUPS; i++) {
            run = groups[i] == 0 ? run + 1 : 0;
            if (run > gapLength) {
                gapLength = run;
                gapEnd = i + 1;
            }
        }
        if (gapEnd == 5 && gapLength == 5 && groups[5] == 0xffff) {
            return "::ffff:" + spellV4(bytes, at + V6_BYTES - V4_BYTES);
        }
        return gapEnd == 0
                ? spell(groups, 0, GROUPS)
                : spell(groups, 0, gapEnd - gapLength) + "::" + spell(groups, gapEnd, GROUPS);
    }

    private static String spell(int[] groups, int from, int to) {
        return Arrays.stream(groups, from, to).mapToObj(Integer::toHexString).collect(Collectors.joining(":"));
    }

    private static byte @Nullable [] parseGroups(String text, boolean mayEndInV4) {
        String[] parts = text.isEmpty() ? new String[0] : text.split(":", -1);
        ByteBuffer octets = ByteBuffer.allocate(2 * parts.length + 2);
        for (int i = 0; i < parts.length; i++) {
            byte[] v4 = mayEndInV4 && i == parts.length - 1 ? parseV4(parts[i]) : null;
            if (v4 != null) {
                octets.put(v4);
            } else if (GROUP.matcher(parts[i]).matches()) {
                octets.putShort((short) Integer.parseInt(parts[i], 16));
            } else {
                return null;
            }
        }
        return Arrays.copyOf(octets.array(), octets.position());
    }
}
