package io.pleat.store;

/** What a collection did, and what is unused but still within its grace period. */
public record GcReport(long sealedLogs, long deletedBlobs, long freedBytes, long waitingBlobs, long waitingBytes) {}
