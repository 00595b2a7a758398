package io.pleat.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenFileTest {
    private static final String TOKEN = "0123456789abcdef-secret";
    private static final byte[] FILE =
            ("# tokens\n" + TOKEN + " read-only only=a,B prefix=c%20d/,100%25%2c\n").getBytes(UTF_8);

    @Test
    void readsAGrantHoweverReadsAreSplit() throws IOException {
        InputStream bytewise = new ByteArrayInputStream(FILE) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, 1));
            }
        };
        TokenFile tokens = new TokenFile(bytewise);
        assertThat(tokens.find(TOKEN)).contains(new Grant(true, Set.of("a", "B"), Set.of("c d/", "100%,")));
        assertThat(tokens.find(TOKEN.substring(1))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "short",
                TOKEN + " readonly",
                TOKEN + " only=",
                TOKEN + " prefix=",
                TOKEN + " prefix=a,",
                TOKEN + "\n" + TOKEN
            })
    void refusesALineThatItDoesNotUnderstand(String text) {
        assertThatThrownBy(() -> new TokenFile(new ByteArrayInputStream(text.getBytes(UTF_8))))
                .hasMessageContaining("line ");
    }

    @Test
    void neverQuotesATokenWhenCutOrChanged() {
        Random random = new Random(1);
        List<String> errors = new ArrayList<>();
        for (int round = 0; round < 2000; round++) {
            byte[] changed = Arrays.copyOf(FILE, round % 2 == 0 ? FILE.length : 1 + random.nextInt(FILE.length));
            changed[random.nextInt(changed.length)] = (byte) random.nextInt();
            try {
                assertThat(new TokenFile(new ByteArrayInputStream(changed)).find(""))
                        .isEmpty();
            } catch (IOException e) {
                errors.add(e.getMessage());
            }
        }
        assertThat(errors).isNotEmpty().noneMatch(message -> message.contains("0123") || message.contains("secret"));
    }
}
