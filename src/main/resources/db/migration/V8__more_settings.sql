-- JSON, by name: the settings that have no column of their own.
ALTER TABLE experiment ADD COLUMN more text;
