-- Always empty. A transaction that has written nothing adds a row here and removes it, so that its commit waits for a
-- synchronous standby like any other.
CREATE TABLE commit_probe (backend integer PRIMARY KEY);
