"""An HTTP listener on loopback that stops at once, without waiting for long polls or streams."""

from aiohttp import web

HOST = "127.0.0.1"


class Listener:
    def __init__(self, app: web.Application, port: int) -> None:
        self.port = port
        self._runner = web.AppRunner(app, access_log=None, handler_cancellation=True)

    async def open(self) -> None:
        await self._runner.setup()
        await web.TCPSite(self._runner, HOST, self.port, backlog=1024).start()
        self.port = self._runner.addresses[0][1]

    async def close(self) -> None:
        assert self._runner.server
        for site in self._runner.sites:
            await site.stop()
        for connection in self._runner.server.connections:
            if connection.transport:
                connection.transport.abort()
        await self._runner.cleanup()
