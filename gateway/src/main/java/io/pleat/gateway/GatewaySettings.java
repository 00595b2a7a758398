package io.pleat.gateway;

import io.smallrye.config.ConfigMapping;
import java.util.Map;
import java.util.Optional;

/** The settings under {@code pleat.gateway}. */
@ConfigMapping(prefix = "pleat.gateway")
public interface GatewaySettings {
    /** The gRPC target of each format's service, such as {@code host:port}. An empty one leaves the format out. */
    Map<String, Optional<String>> services();
}
