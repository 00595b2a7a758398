package io.pleat.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardsTest {
    /** The CRC32C of these digits is the published check value, 3,808,858,755. */
    @ParameterizedTest
    @CsvSource({"1,0", "2,1", "3,0", "1000,755"})
    void aNameKeepsItsOwnerInEveryRelease(int shards, int owner) {
        assertThat(Shards.owner("123456789", shards)).isEqualTo(owner);
    }
}
