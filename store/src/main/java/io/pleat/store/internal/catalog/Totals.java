package io.pleat.store.internal.catalog;

import io.pleat.store.Usage;
import io.pleat.store.internal.sql.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** Sums over the whole catalog. */
public final class Totals {
    private Totals() {}

    /** A blob that several names share counts once, and one that none uses does not count. */
    public static List<Usage> byFormat(Sql sql) throws SQLException, IOException {
        return sql.list("""
                SELECT format, sum(names), sum(plain), sum(stored) FROM (
                  SELECT format, count(*) AS names, sum(end_offset - start_offset) AS plain, 0 AS stored FROM pleat_names GROUP BY format
                  UNION ALL SELECT format, 0, 0, sum(size) FROM pleat_blobs
                    WHERE EXISTS (SELECT 1 FROM pleat_uses WHERE blob_id = id) GROUP BY format
                  UNION ALL SELECT format, 0, 0, sum(length(data)) FROM pleat_journal JOIN pleat_names ON id = name_id GROUP BY format
                ) AS sums GROUP BY format ORDER BY format""", row -> new Usage(row.getString(1), row.getLong(2), row.getLong(3), row.getLong(4)));
    }
}
