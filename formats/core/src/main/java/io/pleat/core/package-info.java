/** What every format shares: the {@link io.pleat.core.Format} interface, routing, errors and limits. */
@NullMarked
package io.pleat.core;

import org.jspecify.annotations.NullMarked;
