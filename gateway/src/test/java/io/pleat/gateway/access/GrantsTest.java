package io.pleat.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pleat.service.Refusal;
import io.pleat.v1.Guard;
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
        "'', WRITE_SPRITEFS, notes, true",
        "read-only, READ_SPRITEFS, notes, true",
        "read-only, WRITE_SPRITEFS, notes, false",
        "only=notes, WRITE_SPRITEFS, notes, true",
        "only=notes, READ_SPRITEFS, notes2, false",
        "only=notes, READ_SPRITEFS, '', false",
        "only=notes read-only, WRITE_SPRITEFS, notes, false",
        "only=notes only=drafts, WRITE_SPRITEFS, drafts, true",
        "ONLY=Notes, WRITE_SPRITEFS, notes, true",
        "ONLY=Notes, WRITE_FILE, Notes, true",
        "ONLY=Notes, READ_FILE, notes, false",
        "only=notes, READ_FILE, notes/a, false",
        "only=notes, READ_FILE, '', true",
        "only=notes, WRITE_FILE, '', false",
        "'only=,', READ_FILE, notes, false",
        "prefix=team/, WRITE_FILE, team/a, true",
        "prefix=team/, READ_FILE, team, false",
        "prefix=team/, READ_FILE, Team/a, false",
        "prefix=team- only=x, WRITE_SPRITEFS, team-a, true",
        "prefix=team/ read-only, WRITE_FILE, team/a, false",
        "prefix=team/ read-only, LIST_FILES, '', true",
        "prefix=team/, READ_STORE, '', false",
        "only=notes, WRITE_STORE, '', false",
        "read-only, READ_STORE, '', true",
        "read-only, WRITE_STORE, '', false",
        "only=notes read-only, OPEN, '', true",
        "'', UNSPECIFIED, '', false"
    })
    void aLineLimitsItsToken(String limits, String guardName, String name, boolean allowed) throws IOException {
        Grant grant = file(TOKEN + " " + limits).find(TOKEN).orElseThrow();
        Guard guard = Guard.valueOf("GUARD_" + guardName);
        if (allowed) {
            assertThatCode(() -> grant.require(guard, name)).doesNotThrowAnyException();
        } else {
            assertThatThrownBy(() -> grant.require(guard, name))
                    .isInstanceOfSatisfying(
                            Refusal.class, e -> assertThat(e.reason()).isEqualTo(Refusal.Reason.FORBIDDEN));
        }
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
        assertThat(caller.grant()).isEqualTo(new Grant(true, Set.of(), Set.of()));
        tokens.set(file(""));
        assertThatThrownBy(caller::grant).isInstanceOf(Refusal.class);
    }
}
