package dev.tailbound.platform.startup;

/** A reason not to start that the operator can mend. It is shown as a message, without a stack trace. */
public final class StartupRefusal extends RuntimeException {
    private final String action;

    public StartupRefusal(String description, String action) {
        super(description);
        this.action = action;
    }

    String action() {
        return action;
    }
}
