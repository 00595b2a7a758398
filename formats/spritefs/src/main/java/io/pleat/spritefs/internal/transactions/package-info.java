/** Transactions: how a change is checked, logged, applied, committed, rolled back and recovered. */
@NullMarked
package io.pleat.spritefs.internal.transactions;

import org.jspecify.annotations.NullMarked;
