/** What every suite measures with: timers, other programs, the large inputs and the table of results. */
@NullMarked
package io.pleat.bench.measure;

import org.jspecify.annotations.NullMarked;
