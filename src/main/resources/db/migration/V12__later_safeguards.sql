-- An older replica fails on a name in the safeguard column that it does not know. So the safeguards that can appear
-- without anyone having asked for a new feature are stored here, where a reader passes over unknown names.
ALTER TABLE decision ADD COLUMN later_safeguard text;
