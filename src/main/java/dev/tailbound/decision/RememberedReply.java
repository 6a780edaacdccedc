package dev.tailbound.decision;

record RememberedReply(String fingerprint, String json) {}
