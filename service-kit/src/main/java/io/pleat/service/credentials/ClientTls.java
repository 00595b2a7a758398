package io.pleat.service.credentials;

import io.grpc.netty.GrpcSslContexts;
import io.netty.handler.ssl.SslContext;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemTrustOptions;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Mutual TLS for the connections that one server opens to another. */
@Singleton
public final class ClientTls {
    private final FileWatcher watcher;
    private final Vertx vertx;

    ClientTls(FileWatcher watcher, Vertx vertx) {
        this.watcher = watcher;
        this.vertx = vertx;
    }

    /** A context that follows three PEM files. */
    public SslContext watch(Path ca, Path certificate, Path key) throws IOException {
        return new RenewableSslContext(watcher.watch("client_tls", List.of(ca, certificate, key), this::parse));
    }

    private SslContext parse(List<byte[]> files) throws IOException {
        return GrpcSslContexts.forClient()
                .trustManager(KeyMaterial.trust(new PemTrustOptions().addCertValue(Buffer.buffer(files.get(0))), vertx))
                .keyManager(KeyMaterial.identity(KeyMaterial.pem(files.get(1), files.get(2)), vertx))
                .build();
    }
}
