package io.pleat.spritefs.internal.transactions;

import static java.util.Objects.requireNonNull;

import io.pleat.spritefs.internal.objects.RepositoryIndex;
import io.pleat.spritefs.internal.objects.RepositoryIndex.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The transactions that have not ended, and the list of those that were rolled back with work in them. */
public final class Drafts {
    private final NavigableMap<Long, Draft> open = new TreeMap<>();
    private final RepositoryIndex index;

    public Drafts(RepositoryIndex index) {
        this.index = index;
    }

    void add(Draft draft) {
        open.put(draft.id, draft);
    }

    @Nullable
    Draft remove(long id) {
        return open.remove(id);
    }

    void removeRolledBack(Draft draft) throws IOException {
        open.remove(draft.id);
        if (draft.hasChanges) {
            index.put(Table.UNSAVED, RepositoryIndex.key(draft.id), draft.lastWorkLsn);
        }
    }

    /** Oldest first. */
    List<Draft> all() {
        return List.copyOf(open.values());
    }

    /** The last LSN of each rolled-back transaction's work, newest first. */
    List<Long> unsavedLsns(int most) throws IOException {
        List<Long> lsns = new ArrayList<>();
        for (String id : index.keys(Table.UNSAVED, most)) {
            lsns.add(requireNonNull(index.get(Table.UNSAVED, id))[0]);
        }
        return lsns;
    }
}
