"""What keeps the page private: the key, the checks on where a request is from, and the headers."""

import secrets

from flask import Flask, Response, redirect, request
from werkzeug.wrappers import Response as AnyResponse

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
POLICY_OF_A_DOCUMENT = (
    "default-src 'none'; style-src 'unsafe-inline'; form-action 'none'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
"""For the report, which carries its own style, and may run and load nothing."""

_HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    # With `no-referrer`, a browser would send `Origin: null` even from this page's own forms.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_NO_KEY = "This page is private. Open the address that floormatch printed when it was last started."
_ELSEWHERE = "This request came from somewhere other than floormatch's own page."


def guard(app: Flask, key: str, port: int) -> None:
    """Make the app refuse, with 403, any request that lacks the key or comes from elsewhere."""
    cookie = f"floormatch-{port}"  # a browser shares cookies among ports
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    def is_key(given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), key.encode())

    @app.before_request
    def admit() -> AnyResponse | None:
        host = request.headers.get("Host")
        if host not in hosts or request.origin not in (None, f"http://{host}"):
            return _refusal(_ELSEWHERE)
        if request.method == "GET" and is_key(request.args.get("key")):
            response = _without_key()
            response.set_cookie(cookie, key, httponly=True, samesite="Strict")
            return response
        if not is_key(request.cookies.get(cookie)):
            return _refusal(_NO_KEY)
        # A page at another port of this computer is of the same site, and so has the cookie sent.
        if _is_from_another_page():
            return _refusal(_ELSEWHERE)
        return None

    @app.after_request
    def add_headers(response: Response) -> Response:
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        if request.endpoint != "static":
            response.headers["Cache-Control"] = "no-store"
        return response


def _is_from_another_page() -> bool:
    return request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")


def _without_key() -> AnyResponse:
    """A response that leads on to the round, and so takes the key out of the address bar."""
    if _is_from_another_page():  # such as a terminal in a browser; a redirect would count as its
        return Response("Opening…", headers={"Refresh": "0; url=/"}, mimetype="text/plain")
    return redirect("/", 303)


def _refusal(why: str) -> Response:
    return Response(why + "\n", 403, mimetype="text/plain")
