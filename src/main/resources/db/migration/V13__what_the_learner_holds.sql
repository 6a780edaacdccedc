-- What the learner's tables held at the last commit, so that a reader notices if their rows have gone. Neither value ever
-- falls, so both stay true while an older replica writes and leaves them as they are.
ALTER TABLE experiment
    ADD COLUMN least_counted bigint NOT NULL DEFAULT 0,      -- ExperimentState.counted
    ADD COLUMN has_parts     boolean NOT NULL DEFAULT false; -- whether learner_part has the common learner's rows
