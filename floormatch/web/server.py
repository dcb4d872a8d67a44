"""The server on 127.0.0.1."""

import logging
import os
import secrets
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from waitress.server import create_server

from floormatch.errors import InputError
from floormatch.messages import Message, Setting
from floormatch.web.app import MOST_REQUEST_BYTES, create_app
from floormatch.web.work import Workers

_LOOPBACK = "127.0.0.1"


class Server(NamedTuple):
    """A server that is listening. `run` answers requests until the process is interrupted."""

    address: str
    """With the key."""
    run: Callable[[], None]


@contextmanager
def listening(folder: Path, port: int) -> Iterator[Server]:
    """A server for the folder, which is made if need be. Port 0 is any that is free."""
    with _bound(port) as listener, Workers() as workers:
        _make_folder(folder)
        port, key = listener.getsockname()[1], secrets.token_urlsafe(24)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a wait is no fault here
        server = create_server(
            create_app(folder.resolve(), key, port, workers),
            sockets=[listener],
            threads=8,
            ident="floormatch",
            # Somewhat larger uploads reach the app, which explains the limit.
            max_request_body_size=2 * MOST_REQUEST_BYTES,
        )
        yield Server(f"http://{_LOOPBACK}:{port}/?key={key}", server.run)


def _bound(port: int) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        mend = Message("Give another, or ", Setting("port", 0), " for any that is free.")
        raise InputError(f"The port {port} can't be used ({cause}). " + mend) from None


def _make_folder(folder: Path) -> None:
    if folder.is_file():
        raise InputError(f"{folder}: this is a file. Name a folder, and open the file on the page.")
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: can't be made ({error.strerror}). Name another.") from None
    if not os.access(folder, os.R_OK | os.W_OK):
        raise InputError(f"{folder}: can't be written to. Name another folder.")
