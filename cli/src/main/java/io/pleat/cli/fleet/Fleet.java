package io.pleat.cli.fleet;

import io.pleat.cli.codec.Formats;
import io.pleat.cli.shell.Failure;
import io.pleat.cli.shell.UsageException;
import io.pleat.cli.store.LocationFlags;
import io.pleat.core.Format;
import io.pleat.store.StoreLocation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** The gateway and a service for each format, as processes on loopback. They end when this process does. */
final class Fleet {
    private static final int PORTS_EACH = 2;
    private static final int LAST_PORT = 65535;

    private final Server gateway;
    private final List<Server> services = new ArrayList<>();

    /** Takes the ports from {@code port} up; 0 means any that are free. */
    Fleet(int port, Path data, StoreLocation store) throws IOException {
        int count = PORTS_EACH * (Formats.ALL.size() + 1);
        if (port < 0 || port + count - 1 > LAST_PORT) {
            throw new UsageException("--port must be from 0 to " + (LAST_PORT - count + 1));
        }
        int first = port == 0 ? findFreePorts(count) : port;
        requireFree(first, count);
        List<String> routes = new ArrayList<>();
        for (Format format : Formats.ALL) {
            String name = format.info().name();
            Server service = new Server(
                    name + "-service", first + PORTS_EACH * (services.size() + 1), data, List.of(), settingsFor(store));
            services.add(service);
            routes.add("pleat.gateway.services." + name + "=" + service.address());
        }
        gateway = new Server("gateway", first, data, routes, Map.of());
    }

    Server gateway() {
        return gateway;
    }

    List<Server> servers() {
        return Stream.concat(Stream.of(gateway), services.stream()).toList();
    }

    /** Returns when every server is ready. The gateway comes last, so that it is never ready without its services. */
    void start() throws IOException {
        for (Server service : services) {
            service.start();
        }
        for (Server service : services) {
            service.awaitReady();
        }
        gateway.start();
        gateway.awaitReady();
    }

    /** The gateway goes first, so that its open calls can finish. */
    void stop() {
        gateway.beginStop();
        gateway.awaitStop();
        services.forEach(Server::beginStop);
        services.forEach(Server::awaitStop);
    }

    /** They go in the environment, since anyone on the machine can see a process's arguments. */
    private static Map<String, String> settingsFor(StoreLocation store) {
        Map<String, String> settings = new HashMap<>();
        // Quarkus would expand what looks like an expression.
        settings.put(LocationFlags.CATALOG_VARIABLE, store.catalog().replace("${", "\\${"));
        settings.put(LocationFlags.BLOBS_VARIABLE, store.blobs().replace("${", "\\${"));
        store.secrets()
                .forEach(
                        (property, value) -> settings.put("PLEAT_CATALOG_" + property.toUpperCase(Locale.ROOT), value));
        return settings;
    }

    /** Looks below the range that the system hands to outgoing connections, which could take a port meanwhile. */
    private static int findFreePorts(int count) throws Failure {
        for (int attempt = 1; ; attempt++) {
            int first = ThreadLocalRandom.current().nextInt(20_000, 32_000);
            try {
                requireFree(first, count);
                return first;
            } catch (Failure taken) {
                if (attempt == 100) {
                    throw taken;
                }
            }
        }
    }

    private static void requireFree(int first, int count) throws Failure {
        for (int port = first; port < first + count; port++) {
            try {
                new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
            } catch (IOException e) {
                throw new Failure(
                        "port " + port,
                        "%s; the fleet needs %d to %d, and --port moves it"
                                .formatted(e.getMessage(), first, first + count - 1));
            }
        }
    }
}
