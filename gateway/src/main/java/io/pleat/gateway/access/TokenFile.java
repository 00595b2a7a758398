package io.pleat.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.text.TextInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Lines of {@code TOKEN [read-only] [only=NAME,NAME]}. Only digests are kept, so a lookup's time tells nothing of a
 * token.
 */
final class TokenFile {
    private static final Pattern TOKEN = Pattern.compile("[!-~]{16,}");
    private static final String ONLY = "only=";

    private final Map<String, Grant> byDigest = new HashMap<>();

    /** Its errors name a line, never what is on it. */
    TokenFile(InputStream file) throws IOException {
        BufferedReader lines = new BufferedReader(new TextInput(file));
        int number = 0;
        for (String line; (line = lines.readLine()) != null; ) {
            number++;
            if (!line.isBlank() && !line.strip().startsWith("#")) {
                add(List.of(line.strip().split("\\s+", -1)), "line " + number + " of the token file: ");
            }
        }
    }

    Optional<Grant> find(String token) {
        return Optional.ofNullable(byDigest.get(digest(token)));
    }

    private void add(List<String> words, String place) throws IOException {
        if (!TOKEN.matcher(words.get(0)).matches()) {
            throw new IOException(place + "a token is at least 16 ASCII characters");
        }
        boolean readOnly = false;
        Set<String> names = new HashSet<>();
        for (String given : words.subList(1, words.size())) {
            String word = given.toLowerCase(Locale.ROOT);
            if (word.equals("read-only")) {
                readOnly = true;
            } else if (word.startsWith(ONLY) && word.length() > ONLY.length()) {
                names.addAll(List.of(word.substring(ONLY.length()).split(",", -1)));
            } else {
                throw new IOException(place + "only read-only and only=NAME,NAME may follow a token");
            }
        }
        if (byDigest.put(digest(words.get(0)), new Grant(readOnly, Set.copyOf(names))) != null) {
            throw new IOException(place + "the token is also on an earlier line");
        }
    }

    private static String digest(String token) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
