/** Write-once objects in a folder or on S3, and the checksummed pages that they are made of. */
@NullMarked
package io.pleat.store.internal.blobs;

import org.jspecify.annotations.NullMarked;
