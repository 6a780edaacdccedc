package dev.tailbound.idempotency;

/** A reply that is remembered in another form than it is sent in. That form must read back as the reply. */
public interface StoredDifferently {
    Object storedForm();
}
