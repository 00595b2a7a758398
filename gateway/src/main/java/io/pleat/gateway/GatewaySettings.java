package io.pleat.gateway;

import io.smallrye.config.ConfigMapping;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The settings under {@code pleat.gateway}. */
@ConfigMapping(prefix = "pleat.gateway")
public interface GatewaySettings {
    /**
     * Each format's service, as {@code host:port}. Every address of the host is a replica. An empty one leaves the
     * format out.
     */
    Map<String, Optional<String>> services();

    /** The shards of spritefs-service, in order, if it has several. */
    Optional<List<String>> shards();

    /** A file of bearer tokens. Without one, every caller may do everything. */
    Optional<Path> tokens();

    /** TLS to the services. */
    Optional<ServiceTls> tls();

    /** PEM files. */
    interface ServiceTls {
        /** Who signed the services' certificates. */
        Path ca();

        Path certificate();

        Path key();
    }
}
