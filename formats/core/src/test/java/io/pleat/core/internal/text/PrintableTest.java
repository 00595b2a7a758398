package io.pleat.core.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTest {
    @Test
    void escapesWhatCouldActAndKeepsTheRest() {
        String reverse = Character.toString(0x202e);

        assertThat(Printable.of("a\n\u001b[2J" + reverse + "é😀")).isEqualTo("a\\u000a\\u001b[2J\\u202eé😀");
        assertThat(Printable.brief("abcdef", 3)).isEqualTo("abc...");
    }
}
