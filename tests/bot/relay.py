"""A TCP relay on loopback that can fail as a network does: with only one end noticing."""

import asyncio
from contextlib import suppress


class Relay:
    def __init__(self, host, port):
        self._target = host, port
        self._links, self._orphans, self._tasks = {}, [], set()
        self.hang_ups = 0
        """How many connections a client has closed of its own accord."""

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", 0)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_error):
        self._server.close()
        self.drop_clients()
        self.drop_orphans()
        await asyncio.gather(*self._tasks)

    def drop_clients(self):
        """Close their ends, and leave the target believing that they are still there."""
        while self._links:
            client, target = self._links.popitem()
            client.close()
            self._orphans.append(target)

    def drop_orphans(self):
        while self._orphans:
            self._orphans.pop().close()

    async def _serve(self, from_client, client):
        self._tasks.add(asyncio.current_task())
        from_target, target = await asyncio.open_connection(*self._target)
        self._links[client] = target
        answers = asyncio.create_task(_copy(from_target, client))
        await _copy(from_client, target)
        if self._links.pop(client, None):
            self.hang_ups += 1
            client.close()
            target.close()
        await answers


async def _copy(reader, writer):
    with suppress(ConnectionError):
        while data := await reader.read(2**16):
            writer.write(data)
