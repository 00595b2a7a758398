package io.pleat.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.service.Operation;
import io.pleat.service.Refusal;
import io.pleat.v1.RepositoryServiceGrpc;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a caller may do. */
class GrantsTest {
    private static final String TOKEN = "0123456789abcdef";

    private static TokenFile file(String text) throws IOException {
        return new TokenFile(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    @ParameterizedTest
    @CsvSource({
        "'', notes, true, true",
        "read-only, notes, false, true",
        "read-only, notes, true, false",
        "only=notes, notes, true, true",
        "only=notes, notes2, false, false",
        "only=notes, '', false, false",
        "only=notes read-only, notes, true, false",
        "only=notes only=drafts, drafts, true, true"
    })
    void aLineLimitsItsToken(String limits, String name, boolean writes, boolean allowed) throws IOException {
        Grant grant = file(TOKEN + " " + limits).find(TOKEN).orElseThrow();
        if (allowed) {
            assertThatCode(() -> grant.require(name, writes)).doesNotThrowAnyException();
        } else {
            assertThatThrownBy(() -> grant.require(name, writes))
                    .isInstanceOfSatisfying(
                            Refusal.class, e -> assertThat(e.reason()).isEqualTo(Refusal.Reason.FORBIDDEN));
        }
    }

    @Test
    void anRpcWritesUnlessItsDefinitionSaysOtherwise() {
        assertThat(Operation.of(RepositoryServiceGrpc.getTransactMethod()).writes())
                .isTrue();
        assertThat(Operation.of(RepositoryServiceGrpc.getReadFileMethod()).writes())
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", TOKEN, "Bearer", "Basic " + TOKEN, "Bearer " + TOKEN + "0", "Bearer " + TOKEN + " x"})
    void aHeaderWithoutAKnownBearerTokenIsRefused(String header) throws IOException {
        TokenFile tokens = file(TOKEN);
        assertThatThrownBy(new BearerToken(header, () -> tokens)::grant).hasMessageContaining("bearer token");
    }

    @Test
    void anOpenCallFollowsTheTokenFile() throws IOException {
        AtomicReference<TokenFile> tokens = new AtomicReference<>(file(TOKEN));
        Identity caller = new BearerToken("bEARER  " + TOKEN, tokens::get);
        assertThat(caller.grant()).isEqualTo(Grant.EVERYTHING);
        tokens.set(file(TOKEN + " read-only"));
        assertThat(caller.grant()).isEqualTo(new Grant(true, Set.of()));
        tokens.set(file(""));
        assertThatThrownBy(caller::grant).isInstanceOf(Refusal.class);
    }
}
