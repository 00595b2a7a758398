package io.pleat.service.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.LimitException;
import io.pleat.service.Refusal;
import io.pleat.store.Entry;
import io.pleat.store.Store;
import io.pleat.v1.ListRequest;
import io.pleat.v1.ListResponse;
import io.pleat.v1.NameSet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Answers List. A set of names is turned into spans that do not overlap, and each is asked for in order, so a page is
 * full however few of the store's names are in the set, and its token is never a name outside it.
 */
final class NamePages {
    /** Each costs a query. */
    private static final int MOST_SPANS = 10_000;

    private static final Comparator<String> BY_BYTES =
            Comparator.comparing(text -> text.getBytes(UTF_8), Arrays::compareUnsigned);

    /** One name, or all that begin with it. */
    private record Span(String start, boolean exact) {
        boolean covers(String name) {
            return exact ? name.equals(start) : name.startsWith(start);
        }
    }

    private NamePages() {}

    static ListResponse page(Store store, ListRequest request) throws IOException {
        if (request.getPageSize() < 0) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, "the page size is negative");
        }
        int size = request.getPageSize() == 0 ? Store.MAX_PAGE : Math.min(request.getPageSize(), Store.MAX_PAGE);
        String after = nameOf(request.getPageToken());
        // One more than the page shows whether it is the last.
        List<Entry> found = new ArrayList<>();
        for (Span span : spans(request)) {
            if (found.size() <= size) {
                collect(store, span, after, size + 1, found);
            }
        }
        ListResponse.Builder page = ListResponse.newBuilder();
        found.stream().limit(size).map(StoreMessages::toMessage).forEach(page::addEntries);
        return page.setNextPageToken(
                        found.size() > size ? tokenOf(found.get(size - 1).name()) : "")
                .build();
    }

    private static void collect(Store store, Span span, String after, int most, List<Entry> found) throws IOException {
        boolean ahead = BY_BYTES.compare(span.start(), after) > 0;
        if (span.exact()) {
            if (ahead) {
                store.find(span.start()).ifPresent(found::add);
            }
            return;
        }
        String from = after;
        for (boolean more = ahead || span.covers(after); more && found.size() < most; ) {
            int limit = Math.min(most - found.size(), Store.MAX_PAGE);
            List<Entry> entries = store.list(span.start(), from, limit);
            found.addAll(entries);
            more = entries.size() == limit;
            from = more ? entries.get(limit - 1).name() : from;
        }
    }

    private static List<Span> spans(ListRequest request) throws LimitException {
        String prefix = request.getPrefix();
        if (!request.hasWithin()) {
            return List.of(new Span(prefix, false));
        }
        NameSet within = request.getWithin();
        int count = within.getNamesCount() + within.getPrefixesCount();
        if (count > MOST_SPANS) {
            throw new LimitException("names and prefixes to list within", count, MOST_SPANS);
        }
        List<Span> sorted = Stream.concat(
                        within.getPrefixesList().stream()
                                .map(allowed -> new Span(prefix.startsWith(allowed) ? prefix : allowed, false)),
                        within.getNamesList().stream().map(name -> new Span(name, true)))
                .filter(span -> span.start().startsWith(prefix))
                .sorted(Comparator.comparing(Span::start, BY_BYTES).thenComparing(Span::exact))
                .toList();
        List<Span> apart = new ArrayList<>();
        for (Span span : sorted) {
            if (apart.isEmpty() || !apart.get(apart.size() - 1).covers(span.start())) {
                apart.add(span);
            }
        }
        return apart;
    }

    private static String tokenOf(String name) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(name.getBytes(UTF_8));
    }

    private static String nameOf(String token) throws Refusal {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(Base64.getUrlDecoder().decode(token)))
                    .toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, "the page token is not one that a page gave");
        }
    }
}
