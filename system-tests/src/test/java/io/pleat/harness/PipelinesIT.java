package io.pleat.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.Workspace;
import io.pleat.core.testing.Data;
import io.pleat.logstream.LogstreamFiles;
import io.pleat.logstream.LogstreamOptions;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.SavestreamWriter;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command through its launcher and a real shell, which signals, locales, pipes and odd names need. */
class PipelinesIT {
    /** Starts a writer on a named pipe that descriptor 3 feeds. {@code holds FILE TEXT} waits for a log's end. */
    private static final String LIVE_WRITER = """
            set -m
            holds() { until [[ $(pleat logstream cat "$1" 2>/dev/null) == *"$2" ]]; do sleep .05; done; }
            mkfifo feed
            pleat logstream encode -o a.ez --append <feed &
            writer=$!
            exec 3>feed
            """;

    @TempDir
    Path folder;

    private String bash(String script) throws Exception {
        return Bash.run(folder, "exec 2>&1\n" + script).replaceAll("(?m)^.*setlocale.*\n", "");
    }

    @Test
    void theLastLinesAfterASignalAreKept() throws Exception {
        assertThat(bash(LIVE_WRITER + """
                echo started >&3
                holds a.ez started
                kill -TERM $writer
                sleep .5
                echo stopped cleanly >&3
                exec 3>&-
                wait $writer || echo "status $?"
                pleat logstream cat a.ez
                ls -A | grep -c lock || true
                """)).endsWith("status 143\nstarted\nstopped cleanly\n0\n");
    }

    @Test
    void aSecondSignalStopsItThoughTheInputGoesOn() throws Exception {
        assertThat(bash(LIVE_WRITER + """
                echo started >&3
                holds a.ez started
                kill -TERM $writer
                sleep .5
                kill -HUP $writer
                SECONDS=0
                kill -TERM $writer
                wait $writer || echo "status $?"
                ((SECONDS < 8))
                """)).contains("stopped before its end", "status 143");
    }

    @Test
    void aRotatedLogIsOpenedAgainAndFollowedByName() throws Exception {
        assertThat(bash("umask 022; touch a.ez; chmod 600 a.ez\n" + LIVE_WRITER + """
                printf 'one\\ntw' >&3
                holds a.ez tw
                pleat logstream cat -F a.ez >seen 3>&- &
                follower=$!
                until [ -s seen ]; do sleep .05; done
                mv a.ez a.ez.1
                kill -HUP $writer
                until [ -e a.ez ]; do sleep .05; done
                printf 'o\\nthree\\n' >&3
                exec 3>&-
                wait $writer
                until grep -q three seen; do sleep .05; done
                kill $follower
                { pleat logstream cat a.ez.1; echo /; pleat logstream cat a.ez; echo /; cat seen; stat -c %a a.ez; } >result
                echo "$(<result)"
                """))
                .contains("one\ntwo\n/\nthree\n/\none\ntwo\nthree\n600\n");
    }

    @Test
    void aProgramThatReadsItsOwnFilesStillKeepsOtherWritersOut() throws Exception {
        Path log = folder.resolve("a.ez");
        Path series = Files.write(folder.resolve("s"), Data.vector("savestream", "plain.savestream"));
        Files.write(folder.resolve("state"), Data.vector("savestream", "plain-0.bin"));
        try (Workspace workspace = new Workspace();
                OutputStream unusedLog = LogstreamFiles.append(log, LogstreamOptions.DEFAULT);
                SavestreamWriter unused = SavestreamWriter.append(series, SavestreamOptions.DEFAULT, workspace)) {
            assertThat(Files.readAllBytes(log)).isEmpty();
            assertThat(Files.readAllBytes(series)).isNotEmpty();
            Files.move(log, folder.resolve("b.ez"));

            assertThat(bash("! pleat logstream encode -o b.ez --append && ! pleat savestream append s state")
                            .lines())
                    .hasSize(2)
                    .allMatch(line -> line.endsWith("another writer has it open"));
        }
    }

    @Test
    void tarUsesItAsAFilterAndHeadEndsItInSilence() throws Exception {
        assertThat(bash("""
                mkdir tree out
                seq 500000 >tree/numbers
                tar -I 'pleat -7' -cf a.tar.pleat tree
                tar -I 'pleat -7' -xf a.tar.pleat -C out
                cmp tree/numbers out/tree/numbers
                pleat -q tree/numbers
                pleat -dc tree/numbers.ez | head -1
                echo "${PIPESTATUS[0]}"
                """)).isEqualTo("1\n141\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LC_ALL=xx_XX.UTF-8", "LANG=xx_XX", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8", ""})
    void namesAndMessagesSurviveALocaleThatIsMissing(String locale) throws Exception {
        assertThat(bash("unset LANG LC_ALL LC_CTYPE; run() { env " + locale + " pleat \"$@\"; }\n" + """
                word=$'Gr\\xc3\\xb6\\xc3\\x9fe'
                mkdir tree; echo 1 >"tree/$word"
                run spritefs commit repo tree -m "$word" >/dev/null
                run spritefs checkout repo main "out$word"
                cmp "tree/$word" "out$word/$word"
                run spritefs log repo
                """))
                .endsWith("  Größe\n");
    }

    @Test
    void namesThatAreNotUtf8Work() throws Exception {
        assertThat(bash("""
                odd=$'caf\\xe9'
                mkdir -p "$odd/tree"; cd "$odd"
                echo line >"tree/$odd"
                pleat logstream encode "tree/$odd" -o "$odd.ez" --append
                pleat -dq "$odd.ez"
                cmp "$odd" "tree/$odd"
                pleat -qr --rm tree
                mkfifo tree/pipe
                pleat spritefs commit "repo$odd" tree -m m >/dev/null || echo "status $?"
                pleat spritefs checkout "repo$odd" main out
                pleat -dc "out/$odd.ez"
                ! pleat inspect "no$odd"
                """)).contains("pipe: left out", "status 3\nline\n", "pleat: nocaf\\xe9: no such file");
    }
}
