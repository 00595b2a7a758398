package io.pleat.core.testing;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdOutputStream;
import io.pleat.core.internal.compression.CompressedInput;
import io.pleat.core.internal.compression.ZstdFrames;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Bytes as other programs compress them. */
public final class Compressors {
    private Compressors() {}

    /** One member for each part, as {@code cat} of compressed files gives. */
    public static byte[] pack(CompressedInput kind, byte[]... parts) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            try (OutputStream member = switch (kind) {
                case GZIP -> new GZIPOutputStream(file);
                case XZ -> new XZOutputStream(file, new LZMA2Options(0));
                case ZSTD -> new ZstdOutputStream(file).setChecksum(true);
            }) {
                member.write(part);
            }
        }
        return file.toByteArray();
    }

    /** zstd's seekable layout as its own tool writes it: the checksums are in the table, and not in the frames. */
    public static byte[] seekable(byte[] plain, int frameBytes) {
        int count = (plain.length + frameBytes - 1) / frameBytes;
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        ByteBuffer table = ByteBuffer.allocate(8 + 12 * count + 9).order(ByteOrder.LITTLE_ENDIAN);
        table.putInt(0x184d2a5e).putInt(12 * count + 9);
        for (int at = 0; at < plain.length; at += frameBytes) {
            byte[] part = Arrays.copyOfRange(plain, at, Math.min(plain.length, at + frameBytes));
            byte[] frame = Zstd.compress(part);
            byte[] checked = ZstdFrames.frameOf(part);
            file.writeBytes(frame);
            table.putInt(frame.length).putInt(part.length).put(checked, checked.length - 4, 4);
        }
        file.writeBytes(table.putInt(count).put((byte) 0x80).putInt(0x8f92eab1).array());
        return file.toByteArray();
    }

    /** A skippable zstd frame with this much content. */
    public static byte[] skippable(int magic, int length) {
        ByteBuffer frame = ByteBuffer.allocate(8 + length).order(ByteOrder.LITTLE_ENDIAN);
        return frame.putInt(0x184d2a50 + magic)
                .putInt(length)
                .put(Data.random(length, length))
                .array();
    }
}
