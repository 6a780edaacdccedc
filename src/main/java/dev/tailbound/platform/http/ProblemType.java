package dev.tailbound.platform.http;

import dev.tailbound.platform.text.WireName;

/** The stable kinds of error. A name, once released, is part of the API. */
public enum ProblemType {
    INVALID_REQUEST(400, "The request is not valid"),
    UNAUTHENTICATED(401, "A valid key is needed"),
    FORBIDDEN(403, "This is not allowed"),
    NOT_FOUND(404, "There is nothing at this path"),
    EXPERIMENT_NOT_FOUND(404, "There is no such experiment"),
    DECISION_NOT_FOUND(404, "There is no such decision"),
    SIMULATION_NOT_FOUND(404, "There is no such simulation"),
    METHOD_NOT_ALLOWED(405, "This path does not take that method"),
    NOT_ACCEPTABLE(406, "The reply cannot take the requested form"),
    EXPERIMENT_EXISTS(409, "The key is taken by another definition"),
    LOSS_CONFLICT(409, "The decision already has another loss"),
    LOSS_EXPIRED(409, "The decision has timed out or was cancelled"),
    ARM_CONFLICT(409, "The experiment's arms do not allow this"),
    PRECONDITION_FAILED(412, "The experiment has changed"),
    BODY_TOO_LARGE(413, "The body is too large"),
    UNSUPPORTED_MEDIA_TYPE(415, "The body has the wrong type"),
    IDEMPOTENCY_KEY_REUSED(422, "The idempotency key belongs to another request"),
    INTERNAL_ERROR(500, "The service failed"),
    STATE_DAMAGED(500, "The experiment's stored state is damaged"),
    OVERLOADED(503, "The service is busy"),
    DATABASE_UNAVAILABLE(503, "The database is not available"),
    ISSUER_UNAVAILABLE(503, "The token's issuer is not available"),
    OUTCOME_UNKNOWN(503, "The request may or may not have taken effect");

    private final int status;
    private final String title;

    ProblemType(int status, String title) {
        this.status = status;
        this.title = title;
    }

    public int status() {
        return status;
    }

    String title() {
        return title;
    }

    String uri() {
        return "urn:tailbound:problem:" + WireName.of(this);
    }

    public Problem because(String detail) {
        return new Problem(this, detail, null);
    }
}
