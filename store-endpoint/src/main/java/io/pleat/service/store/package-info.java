/** Serves the store from one format's service: its settings, its RPCs and its upkeep. */
@NullMarked
package io.pleat.service.store;

import org.jspecify.annotations.NullMarked;
