package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.ZstdEnvelope;
import io.pleat.core.internal.BulkInputStream;
import io.pleat.core.internal.Inputs;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogstreamCommandTest extends CliTest {
    private static InputStream text(String text) {
        return Data.stream(text.getBytes(UTF_8));
    }

    @Test
    void appendMendsATornLogAndRefusesOtherFiles() throws IOException {
        pleat(text("first line\n"), "logstream encode -o @a.ez").succeeds();
        cut("a.ez", 3);
        assertThat(pleat("logstream cat @a.ez").fails(1, "at byte 9").text()).isEqualTo("first li");
        assertThat(pleat("inspect @a.ez").fails(1, "at byte 9").text()).contains("segments");

        pleat(text("x"), "logstream encode -o @a.ez").fails(1, "--force");
        assertThat(pleat(text("second\n"), "logstream encode -o @a.ez --append")
                        .succeeds()
                        .err())
                .contains("mended a torn tail at byte 9");

        assertThat(pleat("logstream cat @a.ez").succeeds().text()).isEqualTo("first lisecond\n");
        byte[] notes = put("notes.txt", "mine".getBytes(UTF_8));
        pleat(text("x"), "logstream encode -o @notes.txt --append").fails(1, "notes.txt: not a logstream");
        assertThat(file("notes.txt")).hasBinaryContent(notes);
    }

    @Test
    void whatComesFromAPipeIsInTheFileBeforeTheNextRead() {
        List<String> seen = new ArrayList<>();
        InputStream watcher = new BulkInputStream() {
            @Override
            protected int readSome(byte[] bytes, int offset, int length) {
                seen.add(pleat("logstream cat @live.ez").succeeds().text());
                return -1;
            }
        };

        pleat(Inputs.prepend("so far".getBytes(UTF_8), watcher), "logstream encode -o @live.ez")
                .succeeds();

        assertThat(seen).containsExactly("so far");
    }

    @Test
    void catStartsAtASegmentAndReadsInsideZstd() throws IOException {
        byte[] log = put("a.log", Data.join(Data.logLines(1, 2000)));
        pleat("logstream encode @a.log -o @a.ez --segment 4K").succeeds();
        pleat("logstream encode @a.log -o @a.ez.zst").succeeds();

        byte[] tail = pleat("logstream cat @a.ez --from 8K").succeeds().out();

        assertThat(tail.length).isBetween(1, log.length - 1);
        assertThat(log).endsWith(tail);
        pleat("logstream cat @a.ez --from 5000").fails(1, "no segment starts here");
        pleat("logstream encode @a.log -o - --window 1000").fails(2, "power of two");
        assertThat(ZstdEnvelope.isWrapped(Files.readAllBytes(file("a.ez.zst")))).isTrue();
        assertThat(pleat("logstream cat @a.ez.zst").succeeds().out()).isEqualTo(log);
    }
}
