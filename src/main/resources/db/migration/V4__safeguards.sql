-- The experiment table comes first, as in every writer, so that this cannot deadlock with a running replica.
ALTER TABLE experiment
    ADD COLUMN safeguards         boolean, -- null if it was created before there were any, which means false
    ADD COLUMN sticky_failover    boolean NOT NULL DEFAULT false,
    ADD COLUMN initial_settings   text,    -- JSON; null until a PATCH changes one
    ADD COLUMN evidence_half_life float8,  -- from a PATCH of half_life to the next write: what the weights still age by
    ADD COLUMN format             integer NOT NULL DEFAULT 1;

-- Arm -1's watch is Traffic.latelyAsBytes, and the others' are Watch.toBytes. Compressing a row that every commit
-- rewrites would cost more than it saves.
ALTER TABLE evidence
    ADD COLUMN dropped   bigint NOT NULL DEFAULT 0, -- losses beside count, from before a change or a reset
    ADD COLUMN cancelled bigint NOT NULL DEFAULT 0,
    ADD COLUMN watch     bytea,
    SET (toast_tuple_target = 8160);

-- A cancelled decision has settled_at and no loss.
ALTER TABLE decision ADD COLUMN safeguard text;

CREATE TABLE incident (
    experiment_id bigint NOT NULL REFERENCES experiment ON DELETE CASCADE,
    sequence      bigint NOT NULL,
    round         bigint NOT NULL,
    noticed_at    timestamptz NOT NULL,
    arm           integer NOT NULL,
    direction     text NOT NULL,
    mean_before   float8 NOT NULL,
    risk_before   float8 NOT NULL,
    mean_after    float8 NOT NULL,
    risk_after    float8 NOT NULL,
    PRIMARY KEY (experiment_id, sequence)
);

ALTER TABLE simulation ADD COLUMN format integer NOT NULL DEFAULT 1;

-- A row's format is the least that a replica must know to change it. Each transaction says what its replica knows;
-- release 0.1.0 says nothing, and knows 1.
CREATE FUNCTION refuse_older_replica() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'This % uses features of a later release of Tailbound. Upgrade this replica.', TG_TABLE_NAME;
END $$;

CREATE TRIGGER needs_its_format BEFORE UPDATE ON experiment FOR EACH ROW
    WHEN (OLD.format > coalesce(nullif(current_setting('tailbound.format', true), ''), '1')::integer)
    EXECUTE FUNCTION refuse_older_replica();

CREATE TRIGGER needs_its_format BEFORE UPDATE ON simulation FOR EACH ROW
    WHEN (OLD.format > coalesce(nullif(current_setting('tailbound.format', true), ''), '1')::integer)
    EXECUTE FUNCTION refuse_older_replica();
