package io.pleat.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceTest {
    @Test
    void jobsShareAPoolAndGiveBackOnClose(@TempDir Path folder) throws IOException {
        MemoryPool pool = new MemoryPool(100);
        Workspace first = new Workspace(pool, folder);
        Workspace second = new Workspace(pool, folder);
        first.reserve(70, "a");
        second.reserve(10, "b");
        FileChannel file = first.tempFile();

        assertThatThrownBy(() -> second.reserve(21, "a table"))
                .isInstanceOf(LimitException.class)
                .hasMessage("too many bytes of memory for a table: 31 needed, 30 allowed");

        first.close();
        second.reserve(90, "b");
        assertThat(pool.used()).isEqualTo(100);
        assertThat(file.isOpen()).isFalse();
        assertThat(folder).isEmptyDirectory();
        assertThatThrownBy(() -> first.reserve(0, "c")).hasMessageContaining("closed");
    }
}
