package dev.tailbound.idempotency;

record RememberedReply(String fingerprint, String json) {}
