package io.pleat.store.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.store.internal.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The table of names. They are kept as bytes, so that both databases sort them alike, whatever their locale. */
public final class Names {
    private static final String SELECT = "SELECT " + NameRow.COLUMNS + " FROM pleat_names ";

    private Names() {}

    public static Optional<NameRow> find(Sql sql, String name) throws SQLException, IOException {
        return sql.first(SELECT + "WHERE name = ?", NameRow::read, name.getBytes(UTF_8));
    }

    /** The names that begin with {@code prefix} and sort after {@code after}, in order. */
    public static List<NameRow> list(Sql sql, String prefix, String after, int limit) throws SQLException, IOException {
        byte[] first = prefix.getBytes(UTF_8);
        byte[] next = (after + '\0').getBytes(UTF_8);
        // No byte of UTF-8 is this high.
        byte[] end = Arrays.copyOf(first, first.length + 1);
        end[first.length] = (byte) 0xff;
        return sql.list(
                SELECT + "WHERE name >= ? AND name < ? ORDER BY name LIMIT ?",
                NameRow::read,
                Arrays.compareUnsigned(first, next) > 0 ? first : next,
                end,
                limit);
    }

    /** The next of one format's names, by id. With {@code unsealed}, only those that have journal rows. */
    public static List<NameRow> ofFormat(Sql sql, String format, boolean unsealed, long afterId)
            throws SQLException, IOException {
        return sql.list(
                SELECT + "WHERE id > ? AND format = ?" + (unsealed ? " AND journal_since IS NOT NULL" : "")
                        + " ORDER BY id LIMIT ?",
                NameRow::read,
                afterId,
                format,
                Sql.BATCH);
    }

    /** The next names that use a blob, by id. */
    public static List<NameRow> using(Sql sql, long blobId, long afterId) throws SQLException, IOException {
        return sql.list(
                SELECT + "JOIN pleat_uses ON name_id = id WHERE blob_id = ? AND name_id > ? ORDER BY name_id LIMIT ?",
                NameRow::read,
                blobId,
                afterId,
                Sql.BATCH);
    }

    /** Of the names with ids from {@code first} to {@code last}, those whose parts do not add up to their size. */
    public static List<NameRow> withPartsMissing(Sql sql, long first, long last) throws SQLException, IOException {
        return sql.list(SELECT + """
                WHERE id BETWEEN ? AND ? AND end_offset - start_offset <>
                  (SELECT coalesce(sum(size), 0) FROM pleat_segments WHERE name_id = id)
                  + (SELECT coalesce(sum(size), 0) FROM pleat_journal WHERE name_id = id)""", NameRow::read, first, last);
    }

    /** The next names of any format, by id. */
    public static List<NameRow> after(Sql sql, long afterId) throws SQLException, IOException {
        return sql.list(SELECT + "WHERE id > ? ORDER BY id LIMIT ?", NameRow::read, afterId, Sql.BATCH);
    }

    /** Its parts and its uses of blobs go with it. Returns whether there was such a name. */
    public static boolean delete(Sql sql, String name) throws SQLException {
        return sql.update("DELETE FROM pleat_names WHERE name = ?", name.getBytes(UTF_8)) > 0;
    }

    /** Every change to a name's parts begins with this. */
    static Optional<NameRow> lock(Sql sql, String name) throws SQLException, IOException {
        return sql.first(SELECT + "WHERE name = ? {lock}", NameRow::read, name.getBytes(UTF_8));
    }

    /** Makes an empty name, unless someone else has it. */
    static Optional<NameRow> create(Sql sql, String name, Traits traits) throws SQLException, IOException {
        return sql.first(
                "INSERT INTO pleat_names (name, format, media_type, level, is_log, modified) VALUES (?, ?, ?, ?, ?, {now})"
                        + " ON CONFLICT (name) DO NOTHING RETURNING " + NameRow.COLUMNS,
                NameRow::read,
                name.getBytes(UTF_8),
                traits.format(),
                traits.mediaType(),
                traits.level().name(),
                traits.isLog() ? 1 : 0);
    }
}
