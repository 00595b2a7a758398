/** The catalog's tables, and the transactions that change them. */
@NullMarked
package io.pleat.store.internal.catalog;

import org.jspecify.annotations.NullMarked;
