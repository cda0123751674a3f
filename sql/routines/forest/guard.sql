-- An update is many statements, on a connection that the caller can commit at any moment. So the
-- library turns `seqpat_call.updating` on for as long as it takes, and each row that a writer locks
-- queues this check for the commit.
CREATE OR REPLACE FUNCTION seqpat_store.refuse_half_an_update() RETURNS trigger
LANGUAGE plpgsql AS $$
BEGIN
    IF pg_catalog.current_setting('seqpat_call.updating', true) = 'on' THEN
        RAISE invalid_transaction_termination USING
            MESSAGE = 'the commit came in the middle of a seqpat-sql update, so it is refused, and '
                'the whole transaction is rolled back',
            HINT = 'Commit after the call has returned: not from a callback, and not from another '
                'thread or task that shares the connection.';
    END IF;
    RETURN NULL;
END $$;

-- After the caller's SET CONSTRAINTS ALL IMMEDIATE, the check would refuse every update.
CREATE OR REPLACE FUNCTION seqpat_store.defer_the_guard() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    SET CONSTRAINTS seqpat_store.whole_update DEFERRED;
END $$;
