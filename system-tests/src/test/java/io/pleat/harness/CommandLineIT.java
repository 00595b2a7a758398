package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.testing.Data;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(LocalFleet.Shared.class)
class CommandLineIT {
    @TempDir
    Path folder;

    @Test
    void aRealLogGoesThroughTheGatewayAndBack(LocalFleet fleet) throws Exception {
        roundTrip(fleet, Data.corpus("logs/OpenStack_2k.log"));
    }

    @Test
    void aMadeUpLogGoesThroughTheGatewayAndBack(LocalFleet fleet) throws Exception {
        roundTrip(fleet, Files.write(folder.resolve("made.log"), Data.join(Data.logLines(1, 50_000))));
    }

    private void roundTrip(LocalFleet fleet, Path log) throws Exception {
        double calls = fleet.metric("pleat_compression_ratio_count", "format=logstream", "operation=compress");

        Cli.succeeds(folder, "compress", log.toString(), "-o", "a.ez", "--server", fleet.address);
        Cli.succeeds(folder, "decompress", "a.ez", "--server", fleet.address);

        assertThat(folder.resolve("a")).hasSameBinaryContentAs(log);
        assertThat(Files.size(folder.resolve("a.ez"))).isLessThan(Files.size(log) / 3);
        assertThat(fleet.metric("pleat_compression_ratio_count", "format=logstream", "operation=compress"))
                .isEqualTo(calls + 1);
        assertThat(Cli.succeeds(folder, "inspect", "a.ez", "--json", "--server", fleet.address))
                .isEqualTo(Cli.succeeds(folder, "inspect", "a.ez", "--json"));
    }

    @Test
    void aPortInUseAndAnAbsentGatewayAreOneLineEach(LocalFleet fleet) throws Exception {
        Files.writeString(folder.resolve("a.log"), "text");
        String nobody = "127.0.0.1:" + Node.freePorts(1);

        Cli.Outcome taken = Cli.run(folder, "up", "--port", "" + fleet.port, "--data", "data");
        Cli.Outcome absent = Cli.run(folder, "compress", "a.log", "--server", nobody);

        assertThat(taken.status()).isEqualTo(1);
        assertThat(taken.output()).hasLineCount(1).contains("port " + fleet.port);
        assertThat(absent.status()).isEqualTo(1);
        assertThat(absent.output()).hasLineCount(1).contains(nobody);
        assertThat(folder.toFile().list()).containsExactly("a.log");
    }

    @Test
    void upLeavesNoProcessBehind() throws Exception {
        List<ProcessHandle> servers;
        try (LocalFleet own = new LocalFleet()) {
            servers = own.process.descendants().toList();
            assertThat(own.banner).contains(own.address, "logstream-service");
            assertThat(Cli.run(folder, "up", "--port", "0", "--data", own.data.toString())
                            .output())
                    .contains("another fleet");
        }
        assertThat(servers).hasSizeGreaterThan(1).noneMatch(ProcessHandle::isAlive);
    }

    @Test
    void aSignalLeavesNoHalfWrittenFile() throws Exception {
        Process compress = Cli.command(folder, "compress", "-o", "a.ez").start();
        compress.getOutputStream().write(new byte[10_000]);
        compress.getOutputStream().flush();
        Await.until("the output to be opened", () -> folder.toFile().list().length > 0);

        compress.toHandle().destroy();

        assertThat(compress.waitFor()).isNotZero();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theStoresCommandsGiveTheSameThroughAGatewayAndBesideIt(LocalFleet fleet) throws Exception {
        Files.write(folder.resolve("disk"), Data.random(1, 3 << 20));
        String script = """
                remote() { pleat "$@" --server %s; }
                local_() { pleat "$@" --store '%s'; }
                remote put disk --as cli/disk
                remote put disk --as cli/disk 2>&1 || true
                ! remote get cli/disk --offset 4M || exit
                local_ get cli/disk | cmp - disk
                remote get cli/disk --offset 1M | cmp - <(tail -c 2M disk)
                seq 100000 | remote append cli/log
                echo last | local_ append cli/log
                remote tail cli/log -n 2
                remote grep -n '^9{5}$' cli/log
                diff <(remote ls cli/ --json) <(local_ ls cli/ --json)
                remote rm cli/disk cli/log
                remote ls cli/
                """;

        assertThat(Bash.run(folder, script.formatted(fleet.address, fleet.data.resolve("store"))))
                .isEqualTo(
                        "pleat: the name 'cli/disk' already exists; --force replaces it\n100000\nlast\n99999:99999\n");
    }
}
