package dev.tailbound.client;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The service did not take a request. Only {@link Experiment#check} throws it. */
public final class TailboundException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** A key that is refused now may be good after a rotation, and the other two ask for a wait. */
    private static final Set<Integer> PASSING = Set.of(401, 408, 429);

    private final int status;
    private final boolean isOwn;
    private final boolean wasSent;

    private TailboundException(String message, int status, boolean isOwn, boolean wasSent, @Nullable Throwable cause) {
        super(message, cause);
        this.status = status;
        this.isOwn = isOwn;
        this.wasSent = wasSent;
    }

    static TailboundException answered(int status, String detail, boolean isOwn) {
        return new TailboundException(status + " " + detail, status, isOwn, true, null);
    }

    static TailboundException unusable(@Nullable Throwable cause) {
        String kind = cause == null ? "not Tailbound's" : cause.getClass().getSimpleName();
        return new TailboundException("no usable answer (" + kind + ")", 0, false, true, cause);
    }

    static TailboundException unsent(String message) {
        return new TailboundException(message, 0, false, false, null);
    }

    /** 0 unless the service itself answered. */
    public int status() {
        return isOwn ? status : 0;
    }

    /** Whether sending the same again cannot help. */
    boolean isRefusal() {
        return isOwn && status >= 400 && status < 500 && status != 403 && !PASSING.contains(status);
    }

    boolean mayHaveWorked() {
        return wasSent && !(status >= 300 && status < 500);
    }

    boolean isServersError() {
        return status == 500;
    }

    /** Whether the answer, which may be a gateway's, could be meant for this one request. */
    boolean mayBeAboutTheRequest() {
        return status >= 300 && status < 502 && !PASSING.contains(status);
    }
}
