/** Certificates, keys and other files that a running server reads again when they change. */
@NullMarked
package io.pleat.service.credentials;

import org.jspecify.annotations.NullMarked;
