"""PostgreSQL plans by how full a queue was when it last looked, and a queue is mostly empty."""

from collections import Counter

import pytest
from sqlalchemy import event

from tests.bot.databases import needs_postgres

CROWD = 100
EMPTIED = """
    INSERT INTO outbox (chat_id, purpose, kind, content, leased, due_at, attempts)
    SELECT n, 'notice', 'text', to_json(repeat('x', 600)), false, now(), 0
    FROM generate_series(1, {rows}) n;
    INSERT INTO inbox (fingerprint, state, received_at, due_at, attempts)
    SELECT n, 'done', now(), now(), 0 FROM generate_series(1, {rows}) n;
    DELETE FROM outbox; DELETE FROM inbox
"""


def rows_read(plan):
    own = plan["Actual Loops"] * (plan["Actual Rows"] + plan.get("Rows Removed by Filter", 0))
    return max([own, *map(rows_read, plan.get("Plans", []))])


@needs_postgres
@pytest.mark.parametrize("former_rows", [20, 300])
async def test_a_burst_into_queues_thought_empty_is_not_read_over_and_over(world, former_rows):
    await world.study(opened=False)
    crowd = [world.person(f"Simulated {number}") for number in range(CROWD)]
    with world.database.engine.connect() as connection:
        connection.execution_options(isolation_level="AUTOCOMMIT")
        connection.exec_driver_sql(EMPTIED.format(rows=former_rows))
        connection.exec_driver_sql("VACUUM (ANALYZE, TRUNCATE false) inbox, outbox")
    most_read = Counter()

    @event.listens_for(world.service.database.engine, "before_cursor_execute")
    def explain(_connection, cursor, statement, parameters, *_context):
        if "FROM inbox" in statement or "FROM outbox" in statement:
            cursor.execute("SAVEPOINT trial")
            cursor.execute(f"EXPLAIN (ANALYZE, FORMAT JSON) {statement}", parameters)
            read = rows_read(cursor.fetchone()[0][0]["Plan"])
            most_read[statement] = max(most_read[statement], read)
            cursor.execute("ROLLBACK TO trial")

    for person in crowd:
        person.user.open_link(world.link)
    await world.settle()
    await world.moderator.say("/open")

    assert all("Equal" in person.labels for person in crowd)
    assert max(most_read.values()) >= CROWD
    assert {statement: read for statement, read in most_read.items() if read > 9 * CROWD} == {}
