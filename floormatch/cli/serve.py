"""`serve`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from floormatch.cli.session import tell


def serve(
    folder: Annotated[
        Path,
        Argument(metavar="FOLDER", help="Where the round's files are kept; by default, here."),
    ] = Path(),
    port: Annotated[
        int, Option(metavar="N", min=0, max=65535, help="The port, or 0 for any that is free.")
    ] = 0,
    no_browser: Annotated[
        bool, Option("--no-browser", help="Only print the address, without opening it.")
    ] = False,
) -> None:
    """Run a whole round in this computer's browser."""
    import threading
    import webbrowser

    from floormatch.web.server import listening

    with listening(folder, port) as server:
        print(server.address, flush=True)
        tell(f"Open that address. Your work is saved in {folder.resolve()}. Ctrl+C stops this.")
        if not no_browser:  # a browser that runs in the terminal would block until it is closed
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.run()
