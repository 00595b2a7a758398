package io.pleat.gateway;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.security.Security;

/** Starts the gateway with a short DNS cache, which Java configures once, before its first look-up. */
@QuarkusMain
public final class GatewayMain {
    private static final String CACHE_SECONDS = "1";

    private GatewayMain() {}

    public static void main(String[] arguments) {
        // Java keeps an address for 30 s and a failure for 10 s. Its java.security file names the second figure, and so
        // overrules that system property. That one must be set last: setting it starts the logger, which does a
        // look-up.
        System.getProperties().putIfAbsent("sun.net.inetaddr.ttl", CACHE_SECONDS);
        Security.setProperty(
                "networkaddress.cache.negative.ttl",
                System.getProperty("sun.net.inetaddr.negative.ttl", CACHE_SECONDS));
        Quarkus.run(arguments);
    }
}
