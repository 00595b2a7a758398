/** Transactions on SQLite and on PostgreSQL, and the little that differs between the two. */
@NullMarked
package io.pleat.store.internal.sql;

import org.jspecify.annotations.NullMarked;
