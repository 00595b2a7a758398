package io.pleat.logstream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Handler;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.XMLFormatter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogstreamHandlerTest {
    @TempDir
    Path folder;

    @AfterEach
    void restoreConfiguration() throws IOException {
        LogManager.getLogManager().readConfiguration();
    }

    private static String text(Path log) throws IOException {
        return new String(StrictReader.decode(Files.readAllBytes(log)), UTF_8);
    }

    @Test
    void eachRecordIsInTheFileAtOnceEvenFromAnInterruptedThread() throws IOException {
        Path log = folder.resolve("app.ez");
        Handler handler = new LogstreamHandler(log, LogstreamOptions.DEFAULT);

        Thread.currentThread().interrupt();
        handler.publish(new LogRecord(java.util.logging.Level.INFO, "größer"));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(text(log)).contains("größer");

        handler.close();
        handler.publish(new LogRecord(java.util.logging.Level.INFO, "too late"));
        assertThat(text(log)).doesNotContain("too late");
    }

    @Test
    void takesItsSettingsFromTheLoggingConfiguration() throws IOException {
        Path log = folder.resolve("configured.ez");
        String settings = "%1$s.file=%2$s\n%1$s.level=WARNING\n%1$s.formatter=%3$s\n"
                .formatted(LogstreamHandler.class.getName(), log, XMLFormatter.class.getName());
        LogManager.getLogManager().readConfiguration(Data.stream(settings.getBytes(ISO_8859_1)));

        Handler handler = new LogstreamHandler();
        handler.publish(new LogRecord(java.util.logging.Level.INFO, "quiet"));
        handler.publish(new LogRecord(java.util.logging.Level.SEVERE, "loud"));
        handler.close();

        assertThat(text(log))
                .startsWith("<?xml")
                .contains("loud")
                .doesNotContain("quiet")
                .endsWith("</log>\n");
    }
}
