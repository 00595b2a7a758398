package io.pleat.gateway.access;

import io.pleat.service.Refusal;

/** Who makes one call. */
@FunctionalInterface
public interface Identity {
    /** What the caller may do now, which can change while its call is open. Throws if it is not known. */
    Grant grant() throws Refusal;
}
