package io.pleat.parcode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;

class NativeHintsTest {
    @Test
    void everyClassThatLz4FindsByReflectionIsRegistered() throws IOException {
        String hints;
        try (InputStream in = ParcodeFormat.class.getResourceAsStream(
                "/META-INF/native-image/io.pleat/pleat-parcode/reflect-config.json")) {
            hints = new String(in.readAllBytes(), UTF_8);
        }
        for (LZ4Factory factory : List.of(LZ4Factory.nativeInstance(), LZ4Factory.safeInstance())) {
            assertThat(hints)
                    .contains(
                            factory.fastCompressor().getClass().getName(),
                            factory.highCompressor().getClass().getName(),
                            factory.fastDecompressor().getClass().getName(),
                            factory.safeDecompressor().getClass().getName());
        }
    }
}
