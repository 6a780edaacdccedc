-- CBOR, by tag: what features keep about an arm. Notes describes the form.
ALTER TABLE evidence ADD COLUMN notes bytea;

ALTER TABLE decision ADD COLUMN restricted boolean; -- whether eligibleArms left an active arm out
ALTER TABLE decision ADD COLUMN load integer; -- its arm's calls in flight, itself included; 0 if not known

ALTER TABLE subject_arm ADD COLUMN stand_in integer; -- while the subject's own arm is out of order
