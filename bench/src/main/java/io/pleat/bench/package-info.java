/** Benchmarks. Each figure is a ratio to a peer that ran in the same run. */
@NullMarked
package io.pleat.bench;

import org.jspecify.annotations.NullMarked;
