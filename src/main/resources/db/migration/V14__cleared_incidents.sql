-- Whether a "better" incident only ends an outage, although no recovery was seen.
ALTER TABLE incident ADD COLUMN cleared boolean NOT NULL DEFAULT false;
