package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.internal.compression.CompressedInput;
import io.pleat.core.testing.Compressors;
import io.pleat.core.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UsersFilesTest extends CliTest {
    private static byte[] text(String text) {
        return text.getBytes(UTF_8);
    }

    @ParameterizedTest
    @EnumSource
    void whatIsParsedMayBeCompressedInSeveralMembers(CompressedInput kind) throws IOException {
        byte[] json = put("v", Compressors.pack(kind, text("{\"a\":"), text("[1,2]}")));
        byte[] state = Data.vector("savestream", "plain-0.bin");
        put("states", Compressors.pack(kind, state, state));
        put("records", Compressors.pack(kind, Data.vector("spritefs", "sample.fwd.jsonl")));
        put("plain", Data.vector("spritefs", "sample.fwd.jsonl"));

        pleat("parcode encode @v -o @v.par").succeeds();
        pleat("savestream encode @states @s.savestream").succeeds();
        pleat("compress @v -o @packed").succeeds();

        assertThat(pleat("parcode decode @v.par").text()).isEqualTo("{\"a\":[1,2]}\n");
        assertThat(pleat("savestream decode @s.savestream -").out()).isEqualTo(Data.join(state, state));
        assertThat(pleat("spritefs load @records -o -").succeeds().out())
                .isEqualTo(pleat("spritefs load @plain -o -").succeeds().out());
        assertThat(pleat("decompress -c @packed").out()).isEqualTo(json);
        pleat("compress @v --type parcode -c").fails(1, "compressed with " + kind);
        pleat("compress @states --type savestream -c").fails(1, "compressed with " + kind);
    }

    @Test
    void aLargeSkippableFrameMayComeFirst() throws IOException {
        byte[] log = Data.join(Data.logLines(1, 50));
        pleat(Data.stream(log), "compress -o @a.zst").succeeds();
        byte[] file = put("b.zst", Data.join(Compressors.skippable(3, 3 << 20), Files.readAllBytes(file("a.zst"))));

        assertThat(pleat("decompress -c @b.zst").succeeds().out()).isEqualTo(log);
        assertThat(pleat("inspect @b.zst --json").text()).contains("\"packed_bytes\":" + file.length);
    }

    @Test
    void aLogThatEndsAsAParcodeFileDoesIsStillALog() throws IOException {
        byte[] plain = put("a", Data.join(text("text\nPAR4"), Data.hex("04 00"), Data.random(1, 20)));

        pleat("compress @a --type logstream").succeeds();

        assertThat(Files.readAllBytes(file("a.ez"))).endsWith(plain);
        assertThat(pleat("decompress -c @a.ez").succeeds().out()).isEqualTo(plain);
    }

    @Test
    void anUnfinishedAppendIsMentioned() throws IOException {
        byte[] state = put("state", Data.vector("savestream", "plain-0.bin"));
        pleat("savestream encode @state @s.savestream").succeeds();
        Files.write(file("s.savestream"), Data.hex("c1"), StandardOpenOption.APPEND);

        for (String command :
                List.of("decompress -c %s", "savestream decode %s -", "savestream info %s", "inspect %s")) {
            pleat(command.formatted("@s.savestream")).fails(0, "s.savestream: warning:", "did not finish");
        }
        assertThat(pleat("decompress --rm @s.savestream").err()).contains("not removed");
        assertThat(file("s")).hasBinaryContent(state);
    }
}
