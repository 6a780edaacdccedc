-- While an experiment is busy, its commits leave evidence and learner_part as they are, and add patches to them. The
-- state package describes the form.
ALTER TABLE experiment
    ADD COLUMN patched_from bigint,                     -- the version at which those tables were whole; null if they are
    ADD COLUMN patches      integer NOT NULL DEFAULT 0; -- the slots that are in use, from 0

CREATE INDEX experiment_with_patches ON experiment (id) WHERE patched_from IS NOT NULL;

-- Slots are used again and again, and each has room on its page for its next content.
CREATE TABLE patch (
    experiment_id bigint NOT NULL REFERENCES experiment ON DELETE CASCADE,
    slot          integer NOT NULL,
    bytes         bytea NOT NULL,
    PRIMARY KEY (experiment_id, slot)
) WITH (fillfactor = 25);

-- When a replica that knows no patches last tried to write, in seconds since 1970. A sequence, since that outlives a
-- rollback. Where there are experiments, such a replica may be running now.
CREATE SEQUENCE older_replica_seen;
GRANT SELECT, UPDATE ON SEQUENCE older_replica_seen TO PUBLIC;
SELECT setval('older_replica_seen', extract(epoch FROM now())::bigint) FROM experiment LIMIT 1;

-- One trigger does this and the check of the format, since each trigger costs every commit some time.
CREATE FUNCTION meet_older_replica() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.format > coalesce(nullif(current_setting('tailbound.format', true), ''), '1')::integer THEN
        RAISE 'This experiment uses features of a later release of Tailbound. Upgrade this replica.';
    END IF;
    -- Only a write of the learner leaves a receipt.
    IF NEW.receipts IS DISTINCT FROM OLD.receipts THEN
        PERFORM setval(format('%I.older_replica_seen', TG_TABLE_SCHEMA), extract(epoch FROM now())::bigint);
        IF OLD.patched_from IS NOT NULL AND OLD.written_at < now() - interval '10 seconds' THEN
            RAISE 'A later release of Tailbound stopped before it folded in this experiment''s patches. Start it once more.';
        ELSIF OLD.patched_from IS NOT NULL THEN
            -- The replica retries after this error, and newer ones meanwhile fold the patches in.
            RAISE lock_not_available USING MESSAGE = 'A later release of Tailbound has yet to fold in this experiment''s patches.';
        END IF;
    END IF;
    RETURN NEW;
END $$;

DROP TRIGGER needs_its_format ON experiment;

CREATE TRIGGER needs_its_format BEFORE INSERT OR UPDATE ON experiment FOR EACH ROW
    WHEN (coalesce(nullif(current_setting('tailbound.format', true), ''), '1')::integer < greatest(5, NEW.format))
    EXECUTE FUNCTION meet_older_replica();
