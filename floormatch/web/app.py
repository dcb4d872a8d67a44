"""The Flask app, which turns each request into a visit, and writes what comes of it."""

import io
import threading
from pathlib import Path

from flask import Flask, Response, redirect, request, send_file
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response as AnyResponse

from floormatch.errors import InputError
from floormatch.files import limits
from floormatch.messages import Text
from floormatch.web import visit as visits
from floormatch.web.guards import POLICY_OF_A_DOCUMENT, guard
from floormatch.web.pages.rendering import notice
from floormatch.web.round.folder import STEPS, Folder
from floormatch.web.visit import Download, Saving, Shown, Upload, Visit
from floormatch.web.work import Job, Workers

MOST_REQUEST_BYTES = limits.TABLE_BYTES + 2**20
"""The largest table, and room for the rest of its form."""
_MOST_FIELDS = 20_000
_SECONDS_BEFORE_PROGRESS = 1.0

_STALE = (
    "This round was changed in another tab, or its files were edited, after this page was shown. "
    "Nothing was overwritten. Reload the page, and make your change again."
)
_DIED = "The work stopped unexpectedly, perhaps for lack of memory. Nothing was changed."
_HTTP_FAULTS = {
    404: "There is no such page.",
    413: f"That is larger than the limit of {limits.TABLE_BYTES // 2**20} MB, and was not saved. "
    "Check that it is the right file.",
}


def create_app(path: Path, key: str, port: int, workers: Workers) -> Flask:
    """The app for the round in a folder. It answers only at this port, and to this key."""
    app = Flask(__name__, static_folder="pages/static", static_url_path="/static")
    app.config.update(
        MAX_CONTENT_LENGTH=MOST_REQUEST_BYTES,
        MAX_FORM_MEMORY_SIZE=limits.TABLE_BYTES,
        MAX_FORM_PARTS=_MOST_FIELDS,
    )
    guard(app, key, port)
    site = _Site(Folder(path), workers)
    app.add_url_rule("/", view_func=site.reopen)
    app.add_url_rule("/stamp", view_func=site.stamp)
    app.add_url_rule("/work/<job_id>", view_func=site.follow, methods=["GET", "POST"])
    app.add_url_rule("/<path:route>", view_func=site.visit, methods=["GET", "POST"])
    app.register_error_handler(HTTPException, _http_fault)
    app.register_error_handler(InputError, lambda error: _sent(_problem(error.message, 422)))
    return app


class _Site:
    """The views of one folder."""

    def __init__(self, folder: Folder, workers: Workers) -> None:
        self._folder = folder
        self._workers = workers
        self._writing = threading.Lock()

    def reopen(self) -> AnyResponse:
        """A redirect to the step that was last shown."""
        return redirect(f"/{self._folder.last_step()}", 303)

    def stamp(self) -> Response:
        """The folder's state, by which an open page learns that it is out of date."""
        return Response(self._stamp(), mimetype="text/plain")

    def visit(self, route: str) -> AnyResponse:
        """The response of a step, or its progress if that takes a while."""
        stamp = self._stamp()
        is_post = request.method == "POST"
        if is_post and request.form.get("stamp") != stamp:
            return _sent(_problem(_STALE, 409))
        fields = (request.form if is_post else request.args).to_dict(flat=False)
        uploads = [
            Upload(control, file.filename, file.read())
            for control, file in request.files.items(multi=True)
            if file.filename
        ]
        visit = Visit(
            self._folder.path, "POST" if is_post else "GET", route, stamp, fields, uploads
        )
        return _state_of(self._workers.start(visit, self._conclude))

    def follow(self, job_id: str) -> AnyResponse:
        """The progress of a job, or its response. A POST cancels it."""
        job = self._workers.job(job_id)
        if job is None:
            return self.reopen()
        if request.method == "POST":
            self._workers.cancel(job)
        return _state_of(job)

    def _stamp(self) -> str:
        with self._writing:
            return self._folder.stamp()

    def _conclude(self, visit: Visit, response: visits.Response) -> visits.Response:
        """The response, once its files are written; or why they were not."""
        with self._writing:
            if isinstance(response, Shown) and visit.route in STEPS:
                self._folder.remember_step(visit.route)
            if not isinstance(response, Saving) or not (response.files or response.result):
                return response
            try:
                if self._folder.stamp() != visit.stamp:
                    return _problem(_STALE, 409)
                self._folder.save(response.files, response.result)
            except InputError as error:
                return _problem(error.message, 422)
            return Saving(response.then)


def _state_of(job: Job) -> AnyResponse:
    if not job.wait(_SECONDS_BEFORE_PROGRESS):
        return _sent(Shown(notice("working.html", job=job), 202))
    if job.cancelled:
        return _sent(Shown(notice("cancelled.html", visit=job.visit), 410))
    return _sent(job.response or _problem(_DIED, 500))


def _sent(response: visits.Response) -> AnyResponse:
    if isinstance(response, Saving):
        return redirect(response.then, 303)
    if isinstance(response, Download):
        content = io.BytesIO(response.content)
        return send_file(content, as_attachment=True, download_name=response.name)
    page = Response(response.html.encode(errors="replace"), response.status, mimetype="text/html")
    if response.has_own_style:
        page.headers["Content-Security-Policy"] = POLICY_OF_A_DOCUMENT
    return page


def _problem(text: Text, status: int) -> Shown:
    return Shown(notice("problem.html", problem=text, is_stale=status == 409), status)


def _http_fault(error: HTTPException) -> AnyResponse:
    status = error.code or 500
    return _sent(_problem(_HTTP_FAULTS.get(status, "That request can't be answered."), status))
