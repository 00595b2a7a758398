/** What Pleat's servers share. Not API: it may change in any release. */
@NullMarked
package io.pleat.service;

import org.jspecify.annotations.NullMarked;
