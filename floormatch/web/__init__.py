"""The way in through a browser: `floormatch serve`.

The server's process guards each request and writes the files. All the rest of a request is done in
a child process, so that any of it can be cancelled with nothing half written.

- `server.py` listens, `guards.py` admits, `app.py` turns requests into visits, and `work.py` runs
  each visit in a child process. `visit.py` is what passes between the two processes.
- `steps/` holds the six steps. Each asks `answers/` or `importing/`, and fills a template.
- `round/` holds the folder, its market file, and the edits that the page's controls stand for.
- `pages/` holds the templates, the style, the script, and the page's spelling of settings.
"""
