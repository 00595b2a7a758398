package io.pleat.core.internal.files;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * File names as strings, with no byte lost. On Unix a name is any bytes, and Java's own conversions replace those that
 * the locale cannot decode. Here such a byte becomes a lone surrogate from U+DC80 to U+DCFF, as in Python.
 *
 * <p>A {@link Path} keeps its bytes, and its URI spells them, so that is the way in and out.
 */
public final class FileNames {
    /** What Java makes of a byte that it cannot decode. */
    private static final char REPLACEMENT = 0xfffd;

    private static final int ESCAPES = 0xdc00;
    private static final Charset LOCALE = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));

    /** ASCII is what Java falls back on when the locale is missing, and the names are then UTF-8 in practice. */
    private static final Charset NAMES = LOCALE.equals(US_ASCII) ? UTF_8 : LOCALE;

    private FileNames() {}

    /** Whether Java may have lost bytes when it decoded this name or argument. */
    public static boolean isLossy(String decodedByJava) {
        return decodedByJava.indexOf(REPLACEMENT) >= 0;
    }

    /** The byte that this code point stands for, or -1 if it is an ordinary one. */
    public static int escapedByte(int codePoint) {
        return codePoint >= ESCAPES + 0x80 && codePoint <= ESCAPES + 0xff ? codePoint - ESCAPES : -1;
    }

    /** The string that {@link #toPath} turns into this path again. */
    public static String of(Path path) {
        String text = path.toString();
        if (!isLossy(text) || !Disks.isPosix(path)) {
            return text;
        }
        String uri = Path.of("/").resolve(path).toUri().getRawPath();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int end = uri.length() - (uri.endsWith("/") ? 1 : 0);
        for (int at = path.isAbsolute() ? 0 : 1; at < end; ) {
            boolean escaped = uri.charAt(at) == '%';
            bytes.write(escaped ? HexFormat.fromHexDigits(uri, at + 1, at + 3) : uri.charAt(at));
            at += escaped ? 3 : 1;
        }
        return ofSystemBytes(bytes.toByteArray());
    }

    /** The path with this name. Throws {@link InvalidPathException} if no file can have it. */
    public static Path toPath(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            if (name.indexOf(0) >= 0 || !ofSystemBytes(encode(name, NAMES)).equals(name)) {
                throw e;
            }
        }
        Path path = Path.of(name.startsWith("/") ? "/" : "");
        for (String step : name.split("/", -1)) {
            if (!step.isEmpty()) {
                String spelled = HexFormat.of().withPrefix("%").formatHex(encode(step, NAMES));
                path = path.resolve(Path.of(URI.create("file:///" + spelled)).getFileName());
            }
        }
        return path;
    }

    /** Decodes a name or an argument as the system gave it. */
    public static String ofSystemBytes(byte[] bytes) {
        return decode(bytes, NAMES);
    }

    /** Decodes UTF-8, escaping the bytes that are not. */
    public static String decode(byte[] bytes) {
        return decode(bytes, UTF_8);
    }

    /** The reverse of {@link #decode}. */
    public static byte[] encode(String name) {
        return encode(name, UTF_8);
    }

    /** Opens a file with {@code java.io}, which knows files only by strings, through a link if it cannot spell this one. */
    public static RandomAccessFile openRandomAccess(Path file, String mode) throws IOException {
        if (!isLossy(file.toString())) {
            return new RandomAccessFile(file.toFile(), mode);
        }
        Path link = Files.createTempDirectory("pleat-").resolve("link");
        try {
            return new RandomAccessFile(
                    Files.createSymbolicLink(link, file.toAbsolutePath()).toFile(), mode);
        } finally {
            Files.deleteIfExists(link);
            Files.delete(link.getParent());
        }
    }

    private static String decode(byte[] bytes, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(2 * bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (ESCAPES + (in.get() & 0xff)));
        }
        return out.flip().toString();
    }

    private static byte[] encode(String name, Charset charset) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int start = 0;
        for (int at = 0; at < name.length(); at += Character.charCount(name.codePointAt(at))) {
            int escaped = escapedByte(name.codePointAt(at));
            if (escaped >= 0) {
                bytes.writeBytes(name.substring(start, at).getBytes(charset));
                bytes.write(escaped);
                start = at + 1;
            }
        }
        bytes.writeBytes(name.substring(start).getBytes(charset));
        return bytes.toByteArray();
    }
}
