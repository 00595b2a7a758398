package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status.Code;
import io.pleat.core.testing.Data;
import io.pleat.store.testing.Site;
import io.pleat.store.testing.TestPostgres;
import io.pleat.store.testing.TestS3;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Faults on a real PostgreSQL and a real S3 server. */
class SharedStoreIT extends StoreFaultsContract {
    private final Map<String, String> environment = new HashMap<>();

    /** The database is down while the services start. */
    @BeforeAll
    void start() throws Exception {
        Site shared = Site.shared();
        environment.putAll(TestS3.shared().environment());
        environment.put("PLEAT_STORE_CATALOG", shared.location().catalog());
        environment.put("PLEAT_STORE_BLOBS", shared.location().blobs());
        environment.put("PLEAT_CATALOG_PASSWORD", TestPostgres.PASSWORD);
        TestPostgres.shared().crash();
        try {
            start(shared, environment);
            Api.roundTrip(gateway.channel(), "", Data.random(1, 5000));
        } finally {
            TestPostgres.shared().start();
        }
    }

    @AfterEach
    void noLogHasThePassword() throws IOException {
        assertThat(dedup.log() + logstream.log() + gateway.log())
                .contains("opened store")
                .doesNotContain("s3cret");
    }

    @Test
    void aWrongPasswordInTheUrlIsSaidSoAndNotShown() throws Exception {
        store.put("reachable", Data.random(5, 5000));
        try (Node service = service("dedup-service", environment)) {
            service.environment().merge("PLEAT_STORE_CATALOG", "&password=wrong-s3cret", String::concat);
            service.environment().put("PLEAT_CATALOG_SSLPASSWORD", "key s3cret");
            Node.start(service);

            Map<String, String> error = Api.fails(
                    Code.FAILED_PRECONDITION,
                    "STORE_MISCONFIGURED",
                    () -> new StoreCalls(service.channel()).stat("reachable"));

            Await.until("the gauge", () -> service.metric("pleat_store_up") == 0);
            assertThat(error.get("message")).contains("password");
            assertThat(error + service.log() + service.page("/q/metrics")).doesNotContain("s3cret");
        }
    }
}
