package dev.tailbound.replay;

/** Ends the replay with a message. */
final class ReplayFailure extends RuntimeException {
    ReplayFailure(String message) {
        super(message);
    }
}
