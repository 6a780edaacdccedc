ALTER TABLE experiment ADD COLUMN written_at timestamptz NOT NULL DEFAULT now(); -- the last decision or loss

-- Each PATCH and import, with the last round that was served before it.
CREATE TABLE experiment_change (
    experiment_id bigint NOT NULL REFERENCES experiment ON DELETE CASCADE,
    sequence      bigint NOT NULL,
    round         bigint NOT NULL,
    changed_at    timestamptz NOT NULL,
    change        text NOT NULL, -- JSON
    PRIMARY KEY (experiment_id, sequence)
);

-- Fewer than 500 for each experiment, evenly spaced by round.
CREATE TABLE checkpoint (
    experiment_id bigint NOT NULL REFERENCES experiment ON DELETE CASCADE,
    round         bigint NOT NULL,
    point         text NOT NULL, -- JSON, as the timeline shows it
    PRIMARY KEY (experiment_id, round)
);
