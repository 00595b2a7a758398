/** Reads Rust source, and works out how serde stores the types that it defines. */
@NullMarked
package io.pleat.parcode.internal.rust;

import org.jspecify.annotations.NullMarked;
