"""A coordinator at Flask's test client, and a real server in a process of its own."""

import html
import io
import json
import re
import shlex
import subprocess
import sys
from contextlib import chdir, contextmanager
from urllib.parse import urlsplit

import yaml

from floormatch.web.app import create_app
from tests.support import command

KEY, PORT = "a-key-for-tests", 4321
ORIGIN = f"http://localhost:{PORT}"


def text_of(markup):
    """What a page says, without the commands at its foot."""
    markup = re.sub(r"<pre>.*?</pre>|</?(bdi|em|a)\b[^>]*>", "", markup, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


class Coordinator:
    """Someone who has opened the page on a folder."""

    def __init__(self, folder, workers):
        self.folder = folder
        app = create_app(folder, KEY, PORT, workers)
        app.config["SERVER_NAME"] = f"localhost:{PORT}"  # for the test client's requests
        self.client = app.test_client()
        self.client.get(f"/?key={KEY}")

    def finished(self, response):
        """The response that comes after any progress and redirects."""
        while response.status_code in (202, 303):
            job = re.search(r'action="(/work/\w+)"', response.text)
            response = self.client.get(job[1] if job else response.location)
        return response

    def get(self, address, **fields):
        return self.finished(self.client.get(address, query_string=fields or None))

    def stamp(self):
        return self.client.get("/stamp").text

    def post(self, address, fields=(), status=200):
        """The text of the page that follows a form."""
        response = self.client.post(address, data={"stamp": self.stamp(), **dict(fields)})
        response = self.finished(response)
        assert response.status_code == status, text_of(response.text)
        return text_of(response.text)

    def reads(self, address, **fields):
        response = self.get(address, **fields)
        assert response.status_code == 200, text_of(response.text)
        return text_of(response.text)

    def values(self, address, name):
        """The values of the page's controls that have this name."""
        found = re.findall(rf'name="{name}" value="([^"]*)"', self.get(address).text)
        return list(map(html.unescape, found))

    def upload(self, control, name, content, status=200):
        content = content.encode() if isinstance(content, str) else content
        return self.post("/files/add", {control: (io.BytesIO(content), name)}, status)

    def open(self, market):
        return self.upload("market", "round.yaml", market)

    def market(self):
        return yaml.safe_load((self.folder / "market.yaml").read_text(encoding="utf-8"))

    def result(self, number):
        return json.loads((self.folder / f"results/{number}/result.json").read_text())

    def commands(self, address, **fields):
        """The commands that the page shows, each as its words after `floormatch`."""
        lines = re.findall(r"<pre><code>(.*?)</code>", self.get(address, **fields).text)
        return [shlex.split(html.unescape(line))[1:] for line in lines]

    def run(self, *words):
        with chdir(self.folder):
            return command(*words)


@contextmanager
def serving(folder):
    """The process of `floormatch serve`, and the parts of the address that it prints."""
    words = [sys.executable, "-m", "floormatch", "serve", folder, "--port", "0", "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, urlsplit(process.stdout.readline().strip())
        finally:
            process.kill()
