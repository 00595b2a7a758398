/** The layout of a file with a schema: values in bincode, spread over chunks as the Rust crate spreads them. */
@NullMarked
package io.pleat.parcode.internal.bincode;

import org.jspecify.annotations.NullMarked;
