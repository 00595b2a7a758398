package io.pleat.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskQuotaTest {
    private static final int PAGE = QuotaFile.PAGE_BYTES;

    @TempDir
    Path folder;

    private Workspace workspace(DiskQuota quota) {
        return new Workspace(new MemoryPool(0), folder, quota);
    }

    @Test
    void oneJobLeavesAQuarterToTheOthersAndAllGiveBackOnClose() throws IOException {
        DiskQuota quota = new DiskQuota(8 * PAGE);
        try (Workspace greedy = workspace(quota);
                Workspace other = workspace(quota)) {
            FileChannel large = greedy.tempFile();
            large.write(ByteBuffer.allocate(6 * PAGE));
            assertThatThrownBy(() -> greedy.tempFile().write(ByteBuffer.allocate(1)))
                    .hasMessage("too many bytes of temporary files: 458752 needed, 393216 allowed");

            FileChannel small = other.tempFile();
            small.write(ByteBuffer.allocate(2 * PAGE));
            assertThatThrownBy(() -> small.write(ByteBuffer.allocate(1))).isInstanceOf(LimitException.class);
            assertThat(small.size()).isEqualTo(2 * PAGE);

            large.close();
            small.write(ByteBuffer.allocate(1));
            assertThat(quota.used()).isEqualTo(3 * PAGE);
        }
        assertThat(quota.used()).isZero();
    }

    @Test
    void everyWayToWriteIsCounted() throws IOException {
        try (Workspace workspace = workspace(new DiskQuota(0))) {
            FileChannel file = workspace.tempFile();
            List<ThrowingCallable> writes = List.of(
                    () -> file.write(ByteBuffer.allocate(1)),
                    () -> file.write(ByteBuffer.allocate(1), 5),
                    () -> file.write(new ByteBuffer[] {ByteBuffer.allocate(1)}),
                    () -> file.transferFrom(Channels.newChannel(new ByteArrayInputStream(new byte[1])), 0, 1),
                    () -> file.map(FileChannel.MapMode.READ_WRITE, 0, 1));
            writes.forEach(write -> assertThatThrownBy(write).isInstanceOf(LimitException.class));
            assertThat(file.size()).isZero();
        }
    }

    @Test
    void holesAndRewritesCostNothing() throws IOException {
        Random random = new Random(1);
        DiskQuota quota = new DiskQuota(1000L * PAGE);
        for (int round = 0; round < 10; round++) {
            try (Workspace workspace = workspace(quota)) {
                FileChannel file = workspace.tempFile();
                BitSet pages = new BitSet();
                for (int i = 0; i < 40; i++) {
                    int position = random.nextInt(60) * PAGE + (random.nextBoolean() ? 0 : random.nextInt(PAGE));
                    int length = random.nextBoolean() ? PAGE : 1 + random.nextInt(4 * PAGE);
                    file.write(ByteBuffer.allocate(length), position);
                    pages.set(position / PAGE, (position + length - 1) / PAGE + 1);
                    assertThat(quota.used()).isEqualTo((long) pages.cardinality() * PAGE);
                }
            }
        }
    }
}
