package io.pleat.service.credentials;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslProvider;
import io.quarkus.grpc.api.ServerBuilderCustomizer;
import io.quarkus.grpc.runtime.config.GrpcServerConfiguration;
import io.quarkus.grpc.runtime.config.GrpcServerConfiguration.SslServerConfig;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.JdkSSLEngineOptions;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.KeyStoreOptionsBase;
import io.vertx.core.spi.tls.DefaultSslContextFactory;
import io.vertx.core.spi.tls.SslContextFactory;
import io.vertx.grpc.VertxServerBuilder;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import javax.net.ssl.SSLException;

/**
 * Makes the gRPC server follow the files of {@code quarkus.grpc.server.ssl}, which Quarkus reads only once. Quarkus
 * sets the keys after every customizer has run, so this steps in later, where Vert.x turns them into a context.
 */
@Singleton
final class ServerTls implements ServerBuilderCustomizer<VertxServerBuilder> {
    private final FileWatcher watcher;
    private final Vertx vertx;

    ServerTls(FileWatcher watcher, Vertx vertx) {
        this.watcher = watcher;
        this.vertx = vertx;
    }

    @Override
    public void customize(GrpcServerConfiguration configuration, VertxServerBuilder builder) {
        builder.useSsl(options -> options.setSslEngineOptions(new JdkSSLEngineOptions() {
            @Override
            public SslContextFactory sslContextFactory() {
                return new RenewingFactory(configuration.ssl(), options);
            }

            @Override
            public JdkSSLEngineOptions copy() {
                return this;
            }
        }));
    }

    /** Vert.x gives it the ciphers, protocols and client authentication. It supplies the keys itself. */
    private final class RenewingFactory extends DefaultSslContextFactory {
        private final SslServerConfig settings;
        private final HttpServerOptions options;

        RenewingFactory(SslServerConfig settings, HttpServerOptions options) {
            super(SslProvider.JDK, /* sslSessionCacheEnabled= */ false);
            this.settings = settings;
            this.options = options;
        }

        @Override
        public SslContext create() throws SSLException {
            List<Path> files = new ArrayList<>();
            if (isPem()) {
                files.add(settings.certificate().orElseThrow());
                files.add(settings.key().orElseThrow());
            } else {
                files.add(settings.keyStore().orElseThrow(() -> new SSLException("TLS needs a certificate and a key")));
            }
            settings.trustStore().ifPresent(files::add);
            try {
                return new RenewableSslContext(watcher.watch("server_tls", files, this::parse));
            } catch (IOException e) {
                throw new SSLException(e.getMessage(), e);
            }
        }

        private boolean isPem() {
            return settings.certificate().isPresent() && settings.key().isPresent();
        }

        private SslContext parse(List<byte[]> contents) throws IOException {
            Iterator<byte[]> files = contents.iterator();
            KeyCertOptions identity = isPem()
                    ? KeyMaterial.pem(files.next(), files.next())
                    : refill((KeyStoreOptionsBase) options.getKeyCertOptions(), files.next());
            keyMananagerFactory(KeyMaterial.identity(identity, vertx));
            if (files.hasNext()) {
                trustManagerFactory(KeyMaterial.trust(
                        refill((KeyStoreOptionsBase) options.getTrustOptions(), files.next()), vertx));
            }
            return super.create();
        }
    }

    /** A key store of the same type and passwords, with new content. */
    private static KeyStoreOptionsBase refill(KeyStoreOptionsBase store, byte[] content) {
        return store.copy().setValue(Buffer.buffer(content));
    }
}
