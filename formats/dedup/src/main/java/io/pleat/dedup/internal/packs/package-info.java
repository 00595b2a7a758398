/** The stored bytes of a dedup name: packs of chunks, and manifests of runs. */
@NullMarked
package io.pleat.dedup.internal.packs;

import org.jspecify.annotations.NullMarked;
