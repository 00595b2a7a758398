package io.pleat.dedup;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.FormatException;
import io.pleat.core.MemoryPool;
import io.pleat.core.Workspace;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.testing.Data;
import io.pleat.dedup.internal.packs.Manifest;
import io.pleat.dedup.internal.packs.PackTable;
import io.pleat.dedup.internal.store.Sizes;
import io.pleat.store.PutOptions;
import io.pleat.store.testing.Faults;
import io.pleat.store.testing.Site;
import io.pleat.store.testing.StoreFixture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a put adds to a store that has some of its chunks, and what a read of them costs. */
class SharingTest extends StoreFixture {
    private Sizes sizes = Sizes.USUAL;

    @Override
    protected StoredFormat format() {
        return Versions.format(sizes);
    }

    private void use(Sizes other) throws IOException {
        sizes = other;
        reopen();
    }

    /** Returns what the put has added to the blobs. */
    private long added(String name, byte[] plain) throws IOException {
        long before = site.blobBytes();
        put(name, plain);
        assertThat(get(name)).isEqualTo(plain);
        return site.blobBytes() - before;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 5000, 100_000, 9_000_000})
    void aCopyOfAnySizeAddsOnlyAManifest(int size) throws IOException {
        byte[] plain = Data.random(size, size);
        put("first", plain);
        for (int other = 0; other < 3; other++) {
            put("other" + other, Data.random(other, 1000));
        }
        assertThat(added("second", plain)).isLessThan(100);
    }

    @Test
    void eachVersionOfASmallFileAddsOnlyItsEdit() throws IOException {
        byte[] plain = Data.random(1, 200_000);
        put("0", plain);
        for (int version = 1; version < 10; version++) {
            plain = Data.join(
                    Arrays.copyOf(plain, version * 19_000),
                    Data.random(-version, 10),
                    Arrays.copyOfRange(plain, version * 19_000, plain.length));
            put("unrelated" + version, Data.random(100 + version, 1000));
            assertThat(added("" + version, plain)).isLessThan(15_000);
        }
    }

    @Test
    void repeatsAndZerosWithinOneNameAreStoredOnce() throws IOException {
        byte[] noise = Data.random(1, 1 << 20);
        assertThat(added("a", Data.join(noise, new byte[20 << 20], noise))).isLessThan(noise.length * 102L / 100);
    }

    @Test
    void aSecondVersionIsFoundInManyMorePacksThanTheCacheHolds() throws IOException {
        use(Versions.SMALL);
        byte[] first = Data.random(1, 3_000_000);
        put("first", first);
        assertThat(added("second", Versions.edited(first, 2, 300_000, 100))).isLessThan(100_000);
    }

    @Test
    void anyRangeIsRightAcrossPacksManifestsAndWindows() throws IOException {
        use(Versions.SMALL);
        byte[] base = Data.join(Data.random(1, 500_000), new byte[200_000], Data.mixed(2, 300_000));
        byte[] plain = Versions.shuffled(base, 3, 40, 50_000);
        put("base", base);
        put("a", plain);
        SplittableRandom random = new SplittableRandom(4);
        for (int round = 0; round < 100; round++) {
            int from = random.nextInt(plain.length);
            int length = random.nextInt(1 << random.nextInt(21));
            assertThat(get("a", new Selection.Range(from, length)))
                    .isEqualTo(Arrays.copyOfRange(plain, from, Math.min(plain.length, from + length)));
        }
    }

    @Test
    void aSmallRangeReadsLittleAndManySmallRunsTakeFewRequests() throws IOException {
        byte[] base = Data.random(1, 6_000_000);
        put("base", base);
        byte[] plain = Versions.shuffled(base, 2, 500, 20_000);
        put("a", plain);
        reopen();
        assertThat(get("a", new Selection.Range(5_000_000, 10))).hasSize(10);
        assertThat(store.blobBytesRead()).isLessThan(500_000);

        // Each operation of the catalog and of the blobs counts, and there are about a thousand runs.
        faults.arm(30, Faults.Kind.CRASH);
        assertThat(get("a")).isEqualTo(plain);
        assertThat(faults.disarm()).isFalse();
    }

    @Test
    void framesThatComeAgainAndAgainAreKeptAsFarAsMemoryAllows() throws IOException {
        use(new Sizes(PackTable.MAX_CHUNKS, Manifest.MAX_RUNS, 4096, 1 << 20, 32 << 10, 1));
        byte[] base = Data.random(1, 5_000_000);
        put("base", base);
        byte[] plain = Versions.shuffled(base, 2, 300, 100_000);
        put("a", plain);
        long before = store.blobBytesRead();
        assertThat(Arrays.mismatch(get("a"), plain)).isEqualTo(-1);
        assertThat(store.blobBytesRead() - before).isLessThan(4L * base.length);

        // From no slot, through some that are reused all the time, to nearly enough.
        for (int megabytes = 10; megabytes <= 40; megabytes += 3) {
            ByteArrayOutputStream out = new ByteArrayOutputStream(plain.length);
            store.get("a", Selection.ALL, out, new Workspace(new MemoryPool(megabytes << 20)));
            assertThat(Arrays.mismatch(out.toByteArray(), plain)).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"frame", "table", "missing"})
    void aPackIsNotReusedIfItHasDamageThatNobodyHasNoticed(String where) throws IOException {
        byte[] plain = Data.random(1, 1_000_000);
        put("old", plain);
        Path pack = site.blobFiles().get(0);
        switch (where) {
            case "frame" -> Site.flipByte(pack, 300_000);
            case "table" -> Site.flipByte(pack, Files.size(pack) - 100);
            default -> Files.delete(pack);
        }
        reopen();
        assertThat(added("new", plain)).isGreaterThan(plain.length);
        assertThat(problems(true)).singleElement().asString().startsWith("old: ");
        assertThat(added("third", plain)).isLessThan(100);
    }

    @Test
    void whatPrecedesDamageIsWritten() throws IOException {
        byte[] plain = Data.random(1, 4_000_000);
        put("a", plain);
        Site.flipByte(site.blobFiles().get(0), 3_500_000);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(reasonOf(() -> store.get("a", Selection.ALL, out, new Workspace())))
                .isEqualTo(FormatException.Reason.DATA_LOSS);
        assertThat(out.size()).isBetween(2_500_000, 3_500_000);
        assertThat(Data.startsWith(plain, out.toByteArray())).isTrue();
    }

    @Test
    void everyJobFitsASmallPoolAndGivesItsMemoryBack() throws IOException {
        byte[] plain = Data.random(1, 40_000_000);
        MemoryPool pool = new MemoryPool(36 << 20);
        try (Workspace workspace = new Workspace(pool)) {
            store.put(
                    "a",
                    Data.stream(plain),
                    PutOptions.DEFAULT.withMediaType(format().info().mediaType()),
                    workspace);
            ByteArrayOutputStream out = new ByteArrayOutputStream(plain.length);
            store.get("a", Selection.ALL, out, workspace);
            assertThat(Arrays.mismatch(out.toByteArray(), plain)).isEqualTo(-1);
            store.gc(Duration.ZERO, workspace);
            assertThat(pool.used()).isZero();
        }
        try (Workspace workspace = new Workspace(new MemoryPool(8 << 20))) {
            assertThat(reasonOf(() -> store.put("b", Data.stream(plain), PutOptions.DEFAULT, workspace)))
                    .isEqualTo(FormatException.Reason.LIMIT_EXCEEDED);
        }
    }
}
