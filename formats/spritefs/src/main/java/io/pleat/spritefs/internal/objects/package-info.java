/** Blobs, trees and commits: their addresses, and the index that finds them in the logs. */
@NullMarked
package io.pleat.spritefs.internal.objects;

import org.jspecify.annotations.NullMarked;
