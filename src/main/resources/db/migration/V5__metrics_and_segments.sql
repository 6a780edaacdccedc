ALTER TABLE experiment
    ADD COLUMN criteria    text, -- JSON; null for one metric under one budget
    ADD COLUMN unit        text,
    ADD COLUMN description text;

ALTER TABLE decision
    ADD COLUMN metrics       float8[], -- those after the loss, in the criteria's order; NaN for one left out
    ADD COLUMN segment       text,
    ADD COLUMN segment_round bigint;   -- null if the segment came after the limit was reached

ALTER TABLE incident
    ADD COLUMN metric  integer NOT NULL DEFAULT 0,
    ADD COLUMN segment text;

-- What is learned beyond the evidence table. SegmentParts has a segment's form. The empty name holds CommonParts: the
-- further metrics of the common evidence, and what it keeps for the segments.
CREATE TABLE learner_part (
    experiment_id bigint NOT NULL REFERENCES experiment ON DELETE CASCADE,
    segment       text COLLATE "C" NOT NULL,
    part          integer NOT NULL,
    state         bytea NOT NULL,
    PRIMARY KEY (experiment_id, segment, part)
) WITH (fillfactor = 60, toast_tuple_target = 8160);

ALTER TABLE learner_part ALTER COLUMN state SET STORAGE EXTERNAL;
