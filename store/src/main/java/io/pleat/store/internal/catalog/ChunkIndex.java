package io.pleat.store.internal.catalog;

import io.pleat.core.store.BlobId;
import io.pleat.store.internal.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The sample of chunk hashes by which a put finds blobs to share. A row that is missing costs only space. */
public final class ChunkIndex {
    private static final String SHARED = "state = 'ready' AND in_index = 1 AND format = ?";

    private ChunkIndex() {}

    public static int add(Sql sql, BlobId blob, long[] hashes) throws SQLException, IOException {
        List<Long> ids = sql.numbers(
                "UPDATE pleat_blobs SET in_index = 1 WHERE blob_key = ? AND state = 'ready' RETURNING id", blob.key());
        for (long id : ids) {
            sql.updateEach(
                    "INSERT INTO pleat_chunks VALUES (?, ?) ON CONFLICT DO NOTHING",
                    Arrays.stream(hashes).mapToObj(hash -> List.of(hash, id)).toList());
        }
        return ids.size();
    }

    public static int remove(Sql sql, BlobId blob) throws SQLException, IOException {
        List<Long> ids = sql.numbers(
                "UPDATE pleat_blobs SET in_index = 0 WHERE blob_key = ? AND in_index = 1 RETURNING id", blob.key());
        return ids.isEmpty() ? 0 : sql.update("DELETE FROM pleat_chunks WHERE blob_id = ?", ids);
    }

    /** Newest first. */
    public static List<BlobId> find(Sql sql, String format, long[] hashes) throws SQLException, IOException {
        List<BlobRows.Row> found = new ArrayList<>();
        for (List<Long> batch : Sql.batches(Arrays.stream(hashes).boxed().toList())) {
            found.addAll(sql.list(
                    BlobRows.SELECT + "WHERE " + SHARED + " AND id IN (SELECT blob_id FROM pleat_chunks WHERE hash IN "
                            + Sql.in(batch) + ")",
                    BlobRows.Row::read,
                    format,
                    batch));
        }
        return found.stream()
                .sorted(Comparator.comparingLong(BlobRows.Row::id).reversed())
                .map(BlobRows.Row::blob)
                .distinct()
                .toList();
    }

    /** Looks only a short way to either side: what lies further was not written at the same time. */
    public static List<BlobId> neighbours(Sql sql, String format, BlobId blob) throws SQLException, IOException {
        List<BlobId> found = new ArrayList<>();
        for (long id : sql.numbers("SELECT id FROM pleat_blobs WHERE blob_key = ?", blob.key())) {
            String query = BlobRows.SELECT + "WHERE " + SHARED + " AND id > ? AND id < ? ORDER BY id ";
            sql.first(query + "DESC LIMIT 1", BlobRows.Row::read, format, id - Sql.BATCH, id)
                    .ifPresent(row -> found.add(row.blob()));
            sql.first(query + "LIMIT 1", BlobRows.Row::read, format, id, id + Sql.BATCH)
                    .ifPresent(row -> found.add(row.blob()));
        }
        return found;
    }
}
