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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lines of {@code TOKEN [read-only] [only=NAME,NAME] [prefix=PREFIX,PREFIX]}. Only digests are kept, so a lookup's
 * time tells nothing of a token.
 */
final class TokenFile {
    private static final Pattern TOKEN = Pattern.compile("[!-~]{16,}");
    private static final String ONLY = "only=";
    private static final String PREFIX = "prefix=";

    /** How a space, a comma or a percent sign is written in a name. */
    private static final Pattern ESCAPE = Pattern.compile("%([0-7]\\p{XDigit})");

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
        Set<String> prefixes = new HashSet<>();
        for (String given : words.subList(1, words.size())) {
            String word = given.toLowerCase(Locale.ROOT);
            if (word.equals("read-only")) {
                readOnly = true;
            } else if (word.startsWith(ONLY) && word.length() > ONLY.length()) {
                names.addAll(items(given.substring(ONLY.length())));
            } else if (word.startsWith(PREFIX)) {
                prefixes.addAll(items(given.substring(PREFIX.length())));
            } else {
                throw new IOException(
                        place + "only read-only, only=NAME,NAME and prefix=PREFIX,PREFIX may follow a token");
            }
        }
        if (prefixes.contains("")) {
            throw new IOException(place + "a prefix is empty, which would allow every name");
        }
        if (byDigest.put(digest(words.get(0)), new Grant(readOnly, Set.copyOf(names), Set.copyOf(prefixes))) != null) {
            throw new IOException(place + "the token is also on an earlier line");
        }
    }

    private static List<String> items(String list) {
        return Stream.of(list.split(",", -1))
                .map(item -> ESCAPE.matcher(item)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)))))
                .toList();
    }

    private static String digest(String token) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
