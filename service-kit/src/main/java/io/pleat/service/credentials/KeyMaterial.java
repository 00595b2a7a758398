package io.pleat.service.credentials;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.TrustOptions;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.security.SignatureException;
import java.util.Map;
import java.util.Objects;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;

/** Loads keys and certificates, and refuses those that would load and then fail every handshake. */
final class KeyMaterial {
    /** A signature algorithm for each kind of key. */
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    private KeyMaterial() {}

    static KeyCertOptions pem(byte[] certificate, byte[] key) {
        return new PemKeyCertOptions().setCertValue(Buffer.buffer(certificate)).setKeyValue(Buffer.buffer(key));
    }

    static KeyManagerFactory identity(KeyCertOptions source, Vertx vertx) throws IOException {
        try {
            KeyManagerFactory factory = source.getKeyManagerFactory(vertx);
            requireMatchingKeys((X509KeyManager) factory.getKeyManagers()[0]);
            return factory;
        } catch (Exception e) {
            throw new IOException("the TLS certificate and key cannot be used: " + e.getMessage(), e);
        }
    }

    static TrustManagerFactory trust(TrustOptions source, Vertx vertx) throws IOException {
        try {
            TrustManagerFactory factory = source.getTrustManagerFactory(vertx);
            if (((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers().length == 0) {
                throw new GeneralSecurityException("there are none");
            }
            return factory;
        } catch (Exception e) {
            throw new IOException("the trusted certificates cannot be used: " + e.getMessage(), e);
        }
    }

    private static void requireMatchingKeys(X509KeyManager keys) throws GeneralSecurityException {
        for (Map.Entry<String, String> kind : SIGNATURES.entrySet()) {
            for (String alias : Objects.requireNonNullElse(keys.getServerAliases(kind.getKey(), null), new String[0])) {
                Signature signature = Signature.getInstance(kind.getValue());
                signature.initSign(keys.getPrivateKey(alias));
                signature.update((byte) 0);
                byte[] signed = signature.sign();
                signature.initVerify(keys.getCertificateChain(alias)[0].getPublicKey());
                signature.update((byte) 0);
                if (!signature.verify(signed)) {
                    throw new SignatureException("the key does not belong to the certificate");
                }
            }
        }
    }
}
