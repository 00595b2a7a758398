package io.pleat.spritefs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.FormatException;
import io.pleat.core.internal.Bytes;
import io.pleat.core.internal.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** An AES-256 key for one repository or stream. Neither it nor its errors ever show its bytes. */
public final class Key {
    static final int ID_BYTES = 4;

    private static final int BYTES = 32;
    private static final int MOST_FILE_BYTES = 1024;

    final SecretKeySpec secret;

    /** Stands in each encrypted body, so that a wrong key can be told from damage. */
    final int id;

    private Key(byte[] bytes) {
        secret = new SecretKeySpec(bytes, "AES");
        id = Bytes.getInt(derive("pleat key id"), 0);
    }

    /** Takes 32 bytes as they are, or as hexadecimal or Base64 text in any Unicode encoding. */
    public static Key of(byte[] material) throws FormatException {
        if (material.length == BYTES) {
            return new Key(material);
        }
        try {
            String text = TextInput.decode(material).strip();
            byte[] bytes = text.length() == 2 * BYTES
                    ? HexFormat.of().parseHex(text)
                    : Base64.getDecoder().decode(text);
            if (bytes.length == BYTES) {
                return new Key(bytes);
            }
        } catch (IOException | IllegalArgumentException e) {
            // Their messages may quote the key.
        }
        throw new FormatException(
                FormatException.Reason.BAD_KEY, "a key is 32 bytes: raw, or as hexadecimal or Base64 text");
    }

    /** Reads a key file or a mounted secret. */
    public static Key read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return of(in.readNBytes(MOST_FILE_BYTES));
        }
    }

    /** 32 bytes for another purpose, from which the key cannot be found. */
    byte[] derive(String purpose) {
        try {
            Mac hmac = Mac.getInstance("HmacSHA256");
            hmac.init(new SecretKeySpec(secret.getEncoded(), hmac.getAlgorithm()));
            return hmac.doFinal(purpose.getBytes(UTF_8));
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JVM has HmacSHA256", e);
        }
    }

    @Override
    public String toString() {
        return "a key";
    }
}
