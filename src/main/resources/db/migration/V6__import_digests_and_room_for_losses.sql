ALTER TABLE experiment_change ADD COLUMN digest text; -- SHA-256 of an import's bytes, to tell when they come again

-- Room for every decision of a page to get its loss in one commit, which then needs no new index entry.
ALTER TABLE decision SET (fillfactor = 44);
