package io.pleat.spritefs.internal.records;

import io.pleat.core.FormatException;
import io.pleat.core.FormatException.Reason;
import io.pleat.core.internal.Bytes;
import io.pleat.spritefs.StreamKind;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;

/**
 * AES-256-GCM for the bodies of one stream. The header, the stream's kind and the LSN are authenticated.
 *
 * <pre>
 * u32 key id | 12 bytes nonce | ciphertext | 16 bytes tag
 * </pre>
 *
 * A nonce owes nothing to the record's place, which is used again after a torn tail is cut. Each writer counts up from
 * 96 random bits of its own.
 */
final class Encryption {
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BYTES = 16;
    private static final int PREFIX_BYTES = CipherKey.ID_BYTES + NONCE_BYTES;

    static final int OVERHEAD = PREFIX_BYTES + TAG_BYTES;

    private final CipherKey key;
    private final StreamKind kind;
    private final byte[] nonce = new byte[NONCE_BYTES];
    private final Cipher cipher;

    Encryption(CipherKey key, StreamKind kind) {
        this.key = key;
        this.kind = kind;
        new SecureRandom().nextBytes(nonce);
        try {
            cipher = Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new AssertionError("every JVM has AES-GCM", e);
        }
    }

    /** {@code header} is the one that will be stored. */
    byte[] seal(Header header, long lsn, byte[] plain) {
        Bytes.putLong(nonce, 0, Bytes.getLong(nonce, 0) + 1);
        byte[] sealed = new byte[plain.length + OVERHEAD];
        Bytes.putInt(sealed, 0, key.id);
        System.arraycopy(nonce, 0, sealed, CipherKey.ID_BYTES, NONCE_BYTES);
        try {
            start(Cipher.ENCRYPT_MODE, header, lsn, sealed);
            cipher.doFinal(plain, 0, plain.length, sealed, PREFIX_BYTES);
            return sealed;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("cannot encrypt", e);
        }
    }

    byte[] open(Header header, long lsn, byte[] sealed) throws FormatException {
        if (sealed.length >= OVERHEAD && Bytes.getInt(sealed, 0) != key.id) {
            throw new FormatException(Reason.BAD_KEY, "the key is wrong: it was encrypted with another");
        }
        try {
            if (sealed.length >= OVERHEAD) {
                start(Cipher.DECRYPT_MODE, header, lsn, sealed);
                return cipher.doFinal(sealed, PREFIX_BYTES, sealed.length - PREFIX_BYTES);
            }
        } catch (GeneralSecurityException e) {
            // The same error as for a body that is too short.
        }
        throw new FormatException(Reason.CHECKSUM_MISMATCH, "it fails authentication: it has been changed or moved");
    }

    private void start(int mode, Header header, long lsn, byte[] sealed) throws GeneralSecurityException {
        byte[] place = new byte[1 + Long.BYTES];
        place[0] = (byte)
                switch (kind) {
                    case HISTORY -> 'h';
                    case FORWARD -> 'f';
                    case BACKWARD -> 'b';
                };
        Bytes.putLong(place, 1, lsn);
        cipher.init(mode, key.secret, new GCMParameterSpec(8 * TAG_BYTES, sealed, CipherKey.ID_BYTES, NONCE_BYTES));
        cipher.updateAAD(header.before(place));
    }
}
