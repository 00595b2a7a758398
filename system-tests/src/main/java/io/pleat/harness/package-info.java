/** Starts the packaged servers and calls them, for tests and benchmarks. */
@NullMarked
package io.pleat.harness;

import org.jspecify.annotations.NullMarked;
