/** The layout of a file that describes itself: any JSON document, in shards of text. */
@NullMarked
package io.pleat.parcode.internal.json;

import org.jspecify.annotations.NullMarked;
