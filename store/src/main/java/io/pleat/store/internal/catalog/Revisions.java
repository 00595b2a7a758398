package io.pleat.store.internal.catalog;

import io.pleat.core.FormatException;
import io.pleat.core.store.BlobId;
import io.pleat.core.store.Segment;
import io.pleat.core.store.Upkeep;
import io.pleat.store.internal.catalog.StoredPart.Placed;
import io.pleat.store.internal.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The transactions that change parts that a name already has: sealing, rewriting, and dropping a log's oldest. */
public final class Revisions {
    private static final String RANGE = " WHERE name_id = ? AND end_offset > ? AND end_offset <= ?";

    private Revisions() {}

    /** The sums over the parts that end in a range. {@code offset} and {@code firstItem} are those of the first. */
    private record Stretch(
            long offset,
            long size,
            long firstItem,
            long items,
            long firstWritten,
            long lastWritten,
            long storedBytes,
            long rowBytes) {}

    /** See {@link Upkeep#replace}. */
    public static boolean replace(
            Sql sql, NameRow seen, long from, Segment segment, Set<BlobId> used, Set<BlobId> released)
            throws SQLException, IOException {
        Optional<NameRow> now = Names.lock(sql, seen.name());
        if (now.isEmpty() || now.get().id() != seen.id() || now.get().revision() != seen.revision()) {
            return false;
        }
        long to = from + segment.size();
        Stretch old = stretch(sql, seen.id(), from, to);
        if (old.offset != from || old.size != segment.size() || old.items != segment.items()) {
            throw new IllegalArgumentException("the segment does not stand for whole parts: " + old);
        }
        BlobRows.release(sql, seen.id(), released);
        remove(sql, seen.id(), from, to);
        BlobRows.use(
                sql,
                seen.id(),
                Stream.concat(used.stream(), Stream.of(segment.blob())).collect(Collectors.toSet()));
        Parts.insert(
                sql,
                seen.id(),
                List.of(new Placed(from, old.firstItem, StoredPart.of(segment))),
                old.firstWritten,
                old.lastWritten);
        sql.update("""
                UPDATE pleat_names SET revision = revision + 1, stored_bytes = stored_bytes + ?, journal_bytes = journal_bytes - ?,
                  journal_since = (SELECT written FROM pleat_journal WHERE name_id = id ORDER BY end_offset LIMIT 1)
                WHERE id = ?""", segment.blob().size() - old.storedBytes, old.rowBytes, seen.id());
        return true;
    }

    /** Drops a log's first segments, up to the first part that is younger than {@code age}. Returns their plain size. */
    public static long dropOlder(Sql sql, String name, Duration age) throws SQLException, IOException {
        NameRow log = Names.lock(sql, name).orElseThrow(() -> NameRow.notFound(name));
        if (!log.traits().isLog()) {
            throw new FormatException(
                    FormatException.Reason.UNSUPPORTED,
                    NameRow.quote(name) + " is kept as " + log.traits().format()
                            + ", and only a log has older segments to remove");
        }
        long firstYoung = sql.number(
                "SELECT coalesce(min(end_offset - size), ?) FROM pleat_segments WHERE name_id = ? AND last_written > {now} - ?",
                log.end(),
                log.id(),
                age.toMillis());
        long to = Math.min(firstYoung, Parts.journalStart(sql, log.id(), 0).orElse(log.end()));
        Stretch old = stretch(sql, log.id(), log.start(), to);
        if (old.size > 0) {
            remove(sql, log.id(), log.start(), to);
            sql.update("""
                    UPDATE pleat_names SET revision = revision + 1, start_offset = ?, first_item = first_item + ?,
                      stored_bytes = stored_bytes - ? WHERE id = ?""", to, old.items, old.storedBytes, log.id());
        }
        return old.size;
    }

    private static Stretch stretch(Sql sql, long nameId, long from, long to) throws SQLException, IOException {
        List<Long> range = List.of(nameId, from, to);
        return sql.first(
                        "SELECT min(end_offset - size), sum(size), min(end_item - items), sum(items), min(first_written),"
                                + " max(last_written), sum(blob_size), sum(row_bytes) FROM ("
                                + "SELECT end_offset, size, end_item, items, first_written, last_written, blob_size, 0 AS row_bytes"
                                + " FROM pleat_segments" + RANGE
                                + " UNION ALL SELECT end_offset, size, end_item, items, written, written, length(data), size"
                                + " FROM pleat_journal" + RANGE + ") AS parts",
                        row -> new Stretch(
                                row.getLong(1),
                                row.getLong(2),
                                row.getLong(3),
                                row.getLong(4),
                                row.getLong(5),
                                row.getLong(6),
                                row.getLong(7),
                                row.getLong(8)),
                        range,
                        range)
                .orElseThrow();
    }

    /** A blob that another of the name's segments is kept in stays in use. */
    private static void remove(Sql sql, long nameId, long from, long to) throws SQLException {
        List<Long> range = List.of(nameId, from, to);
        sql.update(
                "DELETE FROM pleat_uses WHERE name_id = ? AND blob_id IN (SELECT id FROM pleat_blobs WHERE blob_key IN ("
                        + "SELECT blob_key FROM pleat_segments" + RANGE
                        + " EXCEPT SELECT blob_key FROM pleat_segments WHERE name_id = ? AND (end_offset <= ? OR end_offset > ?)))",
                nameId,
                range,
                range);
        sql.update("DELETE FROM pleat_segments" + RANGE, range);
        sql.update("DELETE FROM pleat_journal" + RANGE, range);
    }
}
