package io.pleat.service.spritefs;

import io.pleat.service.Refusal;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Repository;
import io.pleat.v1.ListRefsRequest;
import io.pleat.v1.ListRefsResponse;
import java.io.IOException;
import java.util.Map;

/** The answers to ListRefs. A page's token is a letter for branches or tags, and the last name that was given. */
final class RefPages {
    /** A name has at most 800 bytes, so a page stays under 1 MiB. */
    private static final int MOST_NAMES = 1000;

    private static final String BRANCH = "b";
    private static final String TAG = "t";

    private RefPages() {}

    static ListRefsResponse of(Repository repository, ListRefsRequest request) throws IOException {
        String token = request.getPageToken().isEmpty() ? BRANCH : request.getPageToken();
        if (request.getPageSize() < 0 || !(token.startsWith(BRANCH) || token.startsWith(TAG))) {
            throw new Refusal(Refusal.Reason.BAD_REQUEST, "the page's size is negative, or its token is not one");
        }
        int size = sizeOf(request);
        String after = token.substring(1);
        boolean inBranches = token.startsWith(BRANCH);
        // One name more than fits shows that there is another page.
        Map<String, Hash> branches = inBranches ? repository.branches(after, size + 1) : Map.of();
        Map<String, Hash> tags = repository.tags(inBranches ? "" : after, size + 1 - branches.size());

        ListRefsResponse.Builder page = ListRefsResponse.newBuilder();
        branches.entrySet().stream()
                .limit(size)
                .forEach(branch -> page.putBranches(
                                branch.getKey(), branch.getValue().toString())
                        .setNextPageToken(BRANCH + branch.getKey()));
        tags.entrySet().stream()
                .limit(size - page.getBranchesCount())
                .forEach(tag ->
                        page.putTags(tag.getKey(), tag.getValue().toString()).setNextPageToken(TAG + tag.getKey()));
        return (branches.size() + tags.size() > size ? page : page.clearNextPageToken()).build();
    }

    private static int sizeOf(ListRefsRequest request) {
        if (request.getPageSize() > 0) {
            return Math.min(request.getPageSize(), MOST_NAMES);
        }
        return request.getPageToken().isEmpty() ? Integer.MAX_VALUE - 1 : MOST_NAMES;
    }
}
