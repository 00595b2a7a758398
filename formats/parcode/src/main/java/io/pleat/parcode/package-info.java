/** Parcode V4 files: their chunk tree, and their values as JSON, read lazily with or without a Rust schema. */
@NullMarked
package io.pleat.parcode;

import org.jspecify.annotations.NullMarked;
