CREATE TABLE simulation (
    id          uuid PRIMARY KEY,
    created_at  timestamptz NOT NULL,
    state       text NOT NULL,    -- queued, running, done or failed
    progress    float8 NOT NULL,
    scenario    text NOT NULL,    -- JSON
    outcome     text,             -- JSON, once done
    error       text,
    -- A running job belongs to the holder of this lease. Once it lapses, any replica starts the job again.
    lease       uuid,
    lease_until timestamptz,
    attempts    integer NOT NULL
);

CREATE INDEX simulation_by_state ON simulation (state, created_at);
