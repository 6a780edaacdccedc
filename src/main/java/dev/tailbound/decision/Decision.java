package dev.tailbound.decision;

import dev.tailbound.bandit.rule.Reason;

public record Decision(String id, long round, String arm, Reason reason) {}
