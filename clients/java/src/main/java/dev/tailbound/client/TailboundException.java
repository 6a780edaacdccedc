package dev.tailbound.client;

/** The service did not take a request. Only {@link Experiment#check} throws it. */
public final class TailboundException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    TailboundException(String message, int status) {
        super(message);
        this.status = status;
    }

    static TailboundException unusable(String cause) {
        return new TailboundException("no usable answer (" + cause + ")", 0);
    }

    /** 0 if it gave no answer that makes sense. */
    public int status() {
        return status;
    }

    /** Whether sending the same again cannot help. */
    boolean isRefusal() {
        return status >= 400 && status < 500 && status != 408 && status != 429;
    }
}
