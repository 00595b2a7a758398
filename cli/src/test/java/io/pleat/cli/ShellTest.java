package io.pleat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.cli.io.Output;
import io.pleat.cli.shell.Shell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @Test
    void aMessageReplacesTheStatusLine() {
        Shell shell = new Shell(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, "2");

        shell.showStatus("working");
        shell.say("one");
        shell.say("two");

        assertThat(err.toString(UTF_8)).isEqualTo("\r\u001b[Kworking\r\u001b[Kone\ntwo\n");
    }

    @Test
    void aNameThatEndsInASlashIsNoFile(@TempDir Path folder) {
        assertThatThrownBy(() -> Output.checkWritable(folder + "/new/", true, List.of()))
                .hasMessageEndingWith("new/: names a folder, not a file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--help", "--version", "dedup encode --help", "completion"})
    void textThatCannotBeWrittenIsAFailure(String command) throws IOException {
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();

        int status = Pleat.run(new Shell(InputStream.nullInputStream(), closed, err, ""), command.split(" "));

        assertThat(status).isEqualTo(1);
        assertThat(err.toString(UTF_8)).startsWith("pleat: standard output: ").hasLineCount(1);
    }
}
