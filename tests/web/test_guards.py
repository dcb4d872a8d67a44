"""Who is let in, what the browser may name, and what is never overwritten."""

import io
import os
import re

import pytest

from floormatch.files import limits
from floormatch.web.app import MOST_REQUEST_BYTES
from tests.web.markets import CLUBS, FORM
from tests.web.support import KEY, ORIGIN, PORT, Coordinator, text_of

MARKUP = "<img src=x onerror=alert(1)>{{7*7}}\"'"


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("address", ["/", "/files", "/stamp", "/static/page.js", "/?key=wröng"])
def test_nothing_is_served_without_the_key(she, address):
    stranger = she.client.application.test_client()
    assert stranger.get(address).status_code == 403
    stranger.set_cookie(f"floormatch-{PORT}", "wrong")
    assert stranger.get(address).status_code == 403


def test_the_key_becomes_a_cookie_and_leaves_the_address(she):
    response = she.client.application.test_client().get(f"/?key={KEY}")
    assert (response.status_code, response.location) == (303, "/")
    assert {"HttpOnly", "SameSite=Strict"} <= set(response.headers["Set-Cookie"].split("; "))


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": f"elsewhere.test:{PORT}"},
        {"Host": "localhost:1"},
        {"Origin": "http://elsewhere.test"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_request_from_elsewhere_is_refused_even_with_the_key(she, headers):
    client = she.client.application.test_client(use_cookies=False)
    own = {"Cookie": f"floormatch-{PORT}={KEY}", "Origin": ORIGIN}
    form = {"stamp": she.stamp(), "example": "market"}
    assert client.post("/files/example", data=form, headers=own | headers).status_code == 403
    assert files_in(she.folder) == set()
    assert client.post("/files/example", data=form, headers=own).status_code in (202, 303)


def test_the_policy_allows_nothing_inline_or_from_outside(she):
    for address in ("/files", "/nowhere"):
        policy = she.get(address).headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'")
        sources = {word for rule in policy.split(";") for word in rule.split()[1:]}
        assert sources == {"'none'", "'self'"}


@pytest.mark.parametrize(
    ("name", "saved"),
    [
        ("../../outside.csv", "outside.csv"),
        ("C:/Users/me/Año 1 (2).CSV", "Año-1-2.csv"),
        ("..", "table.txt"),
        ("nul.csv", "table.csv"),
        ("site.py", "site.txt"),
    ],
)
def test_a_files_name_is_no_path(she, name, saved):
    she.upload("doctors", name, FORM)
    written = files_in(she.folder.parent) - {"round/.last-step"}
    assert written == {f"round/uploads/{saved}", "round/round.json"}


def test_no_field_names_a_file(she):
    (she.folder.parent / "other.csv").write_text("Club,Places\nSecret,1\n")
    she.upload("doctors", "form.csv", FORM)
    fields = dict.fromkeys(["hospitals", "doctors", "file"], "../other.csv")
    assert "Secret" not in she.post("/check/settings", fields)
    assert "other.csv" not in (she.folder / "round.json").read_text()
    she.open(CLUBS)
    she.post("/publish/freeze")
    assert she.get("/publish/file", result="1", kind="../../../other.csv").status_code == 422
    assert she.get("/publish/file", result="../..", kind="table").status_code == 422
    assert she.get("/static/../../app.py").status_code == 404


def test_an_upload_is_held_to_the_limit_on_tables(she):
    assert limits.TABLE_BYTES < MOST_REQUEST_BYTES < 1.1 * limits.TABLE_BYTES
    response = she.client.post(
        "/files/add",
        input_stream=io.BytesIO(),
        content_type="multipart/form-data; boundary=x",
        environ_overrides={"CONTENT_LENGTH": str(MOST_REQUEST_BYTES + 1)},
    )
    assert response.status_code == 413
    assert "larger than the limit of 100 MB" in response.text
    assert files_in(she.folder) == set()


def test_names_stay_text_on_every_page(she):
    cell = '"' + MARKUP.replace('"', '""')
    she.upload("doctors", "<i>.csv", f'Name,1st choice,{cell}"\n{cell}",{cell}!",x\nBo,Kiln,y\n')
    fields = {"capacity": "1", "unlisted": "last", "name": MARKUP, "words": "doctor=<img x>"}
    she.post("/check/settings", fields)
    pages = [she.get("/check")]
    she.post("/check/doubts", {"seen": she.values("/check", "seen"), "accept": "yes"})
    pages += [she.get("/rules"), she.get("/result", person=MARKUP, hospital="Kiln", how="pin")]
    she.post("/publish/freeze")
    she.post("/changes/add", {"kind": "withdraw", "person": MARKUP})
    pages += [she.get(f"/publish/{paper}", result=1) for paper in ("lists", "letters", "report")]
    for page in (*pages, she.get("/changes")):
        assert MARKUP in text_of(page.text)
        assert not re.search('<img (?!src="/static/)', page.text)


def test_a_stale_tab_overwrites_nothing(she):
    she.open(CLUBS)
    other_tab = she.stamp()
    she.post("/rules/save", {"h0-capacity": "2"})
    told = she.post("/rules/save", {"stamp": other_tab, "h0-capacity": "9"}, status=409)
    assert "changed in another tab" in told
    assert she.market()["hospitals"]["Robots"]["capacity"] == 2


def test_an_edit_by_hand_is_noticed_even_during_the_work(she, workers):
    she.open(CLUBS)
    path = she.folder / "market.yaml"

    class EditingMeanwhile:
        job = workers.job

        def start(self, *arguments):
            path.write_text(CLUBS + "seed: 7\n")
            return workers.start(*arguments)

    Coordinator(she.folder, EditingMeanwhile()).post("/rules/save", {"name": "X"}, status=409)
    assert path.read_text() == CLUBS + "seed: 7\n"
    assert she.values("/rules", 'seed" inputmode="numeric') == ["7"]


@pytest.mark.parametrize(
    ("name", "content", "told"),
    [
        ("market.yaml", CLUBS.replace("floor: 1", "floor: few"), "market.yaml:13"),
        ("round.json", "{", "round.json in this round's folder is damaged"),
    ],
)
def test_a_file_that_was_spoilt_by_hand_is_named(she, name, content, told):
    she.open(CLUBS)
    (she.folder / name).write_text(content)
    response = she.get("/rules")
    assert response.status_code == 422
    assert told in text_of(response.text)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="a named pipe stands for endless work")
def test_long_work_shows_its_progress_and_can_be_cancelled(she):
    she.upload("doctors", "form.csv", FORM)
    upload = she.folder / "uploads/form.csv"
    upload.unlink()
    os.mkfifo(upload)
    response = she.client.post("/check/doubts", data={"stamp": she.stamp(), "accept": "yes"})
    job = re.search(r'action="(/work/\w+)"', response.text)[1]
    while "Reading the tables" not in response.text:
        assert response.status_code == 202
        response = she.client.get(job)
    assert "cancelled, and changed nothing" in she.client.post(job).text
    assert "form.csv is added" in she.reads("/files")
    with pytest.raises(OSError, match="evice"):  # which says that nobody is reading the pipe
        os.open(upload, os.O_WRONLY | os.O_NONBLOCK)
    assert not (she.folder / "market.yaml").exists()
