package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.grpc.Status.Code;
import io.grpc.stub.BlockingClientCall;
import io.pleat.core.testing.Data;
import io.pleat.store.testing.Site;
import io.pleat.v1.StoreServiceGrpc;
import io.pleat.v1.TailRequest;
import io.pleat.v1.TailResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults on SQLite and a folder. */
class EmbeddedStoreIT extends StoreFaultsContract {
    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        start(Site.embedded(folder), Map.of("PLEAT_STORE_FOLDER", folder.toString()));
    }

    @Test
    void aSecondReplicaFollowsTheFirstsWritesAndDoesNotWaitForItsFollowerToStop() throws Exception {
        store.append(StoreCalls.write("followed", "one\n"));
        try (Node replica = service("logstream-service", logstream.environment())) {
            replica.environment().put("PLEAT_LIMITS_NOTICE", "0s");
            Node.start(replica);
            BlockingClientCall<TailRequest, TailResponse> tail =
                    Calls.open(replica.channel(), StoreServiceGrpc.getTailMethod());
            Calls.sendAll(
                    tail,
                    List.of(TailRequest.newBuilder()
                                    .setName("followed")
                                    .setLines(1)
                                    .build())
                            .iterator());
            assertThat(tail.read().getData().toStringUtf8()).isEqualTo("one\n");
            store.append(StoreCalls.write("followed", "two\n"));
            assertThat(tail.read().getData().toStringUtf8()).isEqualTo("two\n");

            replica.process().destroy();

            Api.fails(Code.UNAVAILABLE, "SHUTTING_DOWN", tail::read);
        } finally {
            store.delete("followed");
        }
    }

    /** A limit on the size of a file fails a write as a full disk does, and needs no privileges. */
    @Test
    void aFullDiskIsSaidSoAndLosesNothing() throws Exception {
        byte[] small = Data.random(3, 100_000);
        byte[] large = Data.random(4, 12 << 20);
        store.put("small", small);
        limitFileSize(Integer.toString(8 << 20));
        try {
            assertThat(Api.fails(Code.RESOURCE_EXHAUSTED, "STORE_FULL", () -> store.put("large", large))
                            .get("message"))
                    .contains("full");
            Api.fails(Code.NOT_FOUND, "NOT_FOUND", () -> store.stat("large"));
            assertThat(store.get("small")).isEqualTo(small);
        } finally {
            limitFileSize("unlimited");
        }
        store.put("large", large);
        assertThat(store.get("large")).isEqualTo(large);
    }

    private void limitFileSize(String bytes) throws Exception {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/prlimit")), "prlimit is not installed");
        assertThat(new ProcessBuilder(
                                "/usr/bin/prlimit",
                                "--pid",
                                "" + dedup.process().pid(),
                                "--fsize=" + bytes + ":")
                        .start()
                        .waitFor())
                .isZero();
    }
}
