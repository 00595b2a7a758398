package io.pleat.dedup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.Inputs;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.store.Upkeep;
import io.pleat.core.testing.Data;
import io.pleat.dedup.internal.store.Sizes;
import io.pleat.store.GcReport;
import io.pleat.store.PutOptions;
import io.pleat.store.Store;
import io.pleat.store.TestStores;
import io.pleat.store.testing.Faults;
import io.pleat.store.testing.Site;
import io.pleat.store.testing.StoreFixture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What {@code gc} gives back once an old version is gone, while others read and write and things fail. */
class CompactionTest extends StoreFixture {
    private static final byte[] OLD = Data.random(1, 1_000_000);
    private static final byte[] NEW = Versions.edited(OLD, 2, 60_000, 25_000);

    @Override
    protected StoredFormat format() {
        return Versions.format(Versions.SMALL);
    }

    private void leaveDeadChunks(byte[] old, byte[] kept) throws IOException {
        put("old", old);
        put("new", kept);
        store.remove("old");
    }

    @Test
    void theSpaceComesBackAndWhatIsLeftIsStillShared() throws IOException {
        leaveDeadChunks(OLD, NEW);
        byte[] other = Arrays.copyOfRange(NEW, 100_000, 900_000);
        put("other", other);
        assertThat(site.blobBytes()).isGreaterThan(1_450_000);

        gc(Duration.ZERO);
        assertThat(site.blobBytes()).isLessThan(1_100_000);
        assertThat(get("new")).isEqualTo(NEW);
        assertThat(get("other")).isEqualTo(other);
        assertThat(problems(true)).isEmpty();

        List<Path> blobs = site.blobFiles();
        gc(Duration.ZERO);
        assertThat(site.blobFiles()).as("a second run has nothing to do").containsExactlyInAnyOrderElementsOf(blobs);
        assertThat(put("again", NEW).storedBytes()).isLessThan(100_000);
    }

    @Test
    void aReaderWhosePacksAreTakenGoesOnWithTheNewOnes() throws IOException {
        leaveDeadChunks(OLD, NEW);
        ByteArrayOutputStream read = new ByteArrayOutputStream();
        List<GcReport> reports = new ArrayList<>();
        OutputStream collecting = new BulkOutputStream() {
            @Override
            protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
                if (reports.isEmpty()) {
                    reports.add(gc(Duration.ZERO));
                }
                read.write(bytes, offset, length);
            }
        };
        // With nothing to spare, the windows are too small to have fetched a whole segment by then.
        MemoryPool pool = new MemoryPool(10 << 20);
        store.get("new", Selection.ALL, collecting, new Workspace(pool));
        assertThat(site.blobBytes()).isLessThan(1_100_000);
        assertThat(read.toByteArray()).isEqualTo(NEW);
    }

    @Test
    void aPutThatRevivesDeadChunksDuringACompactionKeepsThem() throws IOException {
        leaveDeadChunks(OLD, NEW);
        // It has found and pinned the old packs when the collector runs, and makes its name afterwards.
        InputStream collecting = new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                gc(Duration.ofSeconds(2));
                return -1;
            }
        };
        byte[] revived = Data.join(OLD, new byte[12 << 20]);
        put("revived", Inputs.join(Data.stream(revived), collecting), PutOptions.DEFAULT);
        gc(Duration.ZERO);
        assertThat(get("revived")).isEqualTo(revived);
        assertThat(get("new")).isEqualTo(NEW);
        assertThat(problems(true)).isEmpty();
    }

    @Test
    void aNameThatAppearsBetweenCopyingAndSwappingKeepsItsPacks() throws IOException {
        leaveDeadChunks(OLD, NEW);
        StoredFormat real = Versions.format(Sizes.USUAL);
        AtomicInteger visits = new AtomicInteger();
        StoredFormat interrupted = intercept(StoredFormat.class, real, (method, arguments) -> {
            if (method.equals("compact")) {
                arguments[0] = intercept(Upkeep.class, (Upkeep) arguments[0], (call, unused) -> {
                    if (call.equals("forEach") && visits.incrementAndGet() == 2) {
                        put("late", OLD);
                    }
                });
            }
        });
        try (Store collector = TestStores.open(site.location(), TestStores.QUICK, new Faults(), interrupted)) {
            collector.gc(Duration.ZERO, new Workspace());
        }
        assertThat(get("late")).isEqualTo(OLD);
        assertThat(get("new")).isEqualTo(NEW);
        assertThat(problems(true)).isEmpty();
    }

    @Test
    void aDamagedPackIsReportedAndTheOthersAreRewritten() throws IOException {
        put("old", OLD);
        Path pack = site.blobFiles().get(0);
        put("new", NEW);
        store.remove("old");
        Site.flipByte(pack, 1000);
        reopen();
        try (Workspace workspace = new Workspace()) {
            store.gc(Duration.ZERO, workspace);
            assertThat(workspace.warnings()).singleElement().asString().contains("new", "checksum");
        }
        assertThat(pack).exists();
        assertThat(site.blobBytes()).isLessThan(1_200_000);
    }

    @Test
    void aCrashBetweenTheSwapsOfOneNameLosesNothing() throws Exception {
        byte[] old = Arrays.copyOf(OLD, 100_000);
        byte[] kept = Versions.shuffled(Arrays.copyOf(old, 50_000), 1, 7, 20_000);
        for (int operation = 0; ; operation++) {
            leaveDeadChunks(old, kept);
            faults.arm(operation, Faults.Kind.CRASH);
            Throwable failure = catchThrowable(() -> gc(Duration.ZERO));
            boolean struck = faults.disarm();
            site.execute("UPDATE pleat_writers SET expires = 0");
            gc(Duration.ZERO);
            assertThat(get("new")).as("operation %d", operation).isEqualTo(kept);
            store.remove("new");
            gc(Duration.ZERO);
            assertThat(site.blobFiles()).isEmpty();
            if (!struck) {
                assertThat(failure).isNull();
                return;
            }
        }
    }

    private interface Before {
        void call(String method, Object[] arguments) throws IOException;
    }

    private static <T> T intercept(Class<T> type, T real, Before before) {
        return type.cast(java.lang.reflect.Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
                    before.call(method.getName(), arguments);
                    return method.invoke(real, arguments);
                }));
    }
}
