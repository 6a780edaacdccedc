ALTER TABLE experiment_change ADD COLUMN digest text; -- SHA-256 of an import's bytes, to tell when they come again
