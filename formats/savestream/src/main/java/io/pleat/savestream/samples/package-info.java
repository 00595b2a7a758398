/** Made-up v86 states, for demonstrations, tests and benchmarks. */
@NullMarked
package io.pleat.savestream.samples;

import org.jspecify.annotations.NullMarked;
