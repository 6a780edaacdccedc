-- What the learner's tables held at the last commit, so that a reader notices if their rows have gone. Neither value ever
-- falls, so both stay true while an older replica writes and leaves them as they are.
ALTER TABLE experiment
    ADD COLUMN least_counted bigint NOT NULL DEFAULT 0,      -- ExperimentState.counted
    ADD COLUMN has_parts     boolean NOT NULL DEFAULT false; -- whether learner_part has the common learner's rows

-- The trigger on the table refuses a session that does not say which format it knows.
SELECT set_config('tailbound.format', '5', true);

UPDATE experiment
SET least_counted = coalesce((SELECT sum(count + dropped + cancelled) FROM evidence WHERE experiment_id = id), 0),
    has_parts = EXISTS (SELECT FROM learner_part WHERE experiment_id = id AND segment = '' AND part = -1);
