ALTER TABLE decision
    ADD COLUMN baseline_share float8, -- the chance that the baseline had of this round; null if it had none
    ADD COLUMN failed         boolean,
    ADD COLUMN retry_after    float8, -- seconds
    ADD COLUMN abandoned      boolean; -- without a loss, it counted as a cancellation
