"""Which function answers each address, and what is shown when one fails."""

import os
import traceback
from collections.abc import Callable

from floormatch.errors import InputError
from floormatch.messages import Text
from floormatch.web.pages.rendering import rendered
from floormatch.web.round.folder import STEPS
from floormatch.web.round.round import Round
from floormatch.web.steps import (
    best_found,
    changes,
    check,
    files,
    methods,
    people,
    publish,
    result,
    rules,
)
from floormatch.web.visit import Response, Saving, Shown, Visit

_Routes = dict[str, Callable[[Round], Response]]

_PAGES: _Routes = {
    "files": files.show,
    "check": check.show,
    "rules": rules.show,
    "result": result.show,
    "result/method": result.show_questions,
    "result/audit": result.audit,
    "result/alternatives": methods.alternatives,
    "publish": publish.show,
    "publish/file": publish.stored_file,
    "publish/lists": publish.class_lists,
    "publish/letters": publish.letters,
    "publish/mail-merge": publish.mail_merge,
    "publish/report": publish.report,
    "changes": changes.show,
}
_ACTIONS: _Routes = {
    "files/add": files.add,
    "files/remove": files.remove,
    "files/example": files.start_example,
    "check/reply": check.reply,
    "check/table": check.set_table,
    "check/settings": check.set_settings,
    "check/words": check.set_words,
    "check/forget": check.forget,
    "check/doubts": check.note_doubts,
    "rules/save": rules.save,
    "rules/add": rules.add,
    "rules/mend": rules.mend,
    "result/method": methods.choose,
    "result/best-found": best_found.publish,
    "result/pair": people.accept_pair,
    "publish/freeze": publish.freeze,
    "changes/add": changes.add,
    "changes/drop": changes.drop,
    "changes/move-up": changes.set_move_up,
    "changes/accept": changes.accept,
}


def respond(visit: Visit, tell_progress: Callable[[str], None]) -> Response:
    """The response to a visit. Whatever goes wrong becomes a page that says so."""
    round_ = Round(visit, tell_progress)
    view = (_ACTIONS if visit.method == "POST" else _PAGES).get(visit.route)
    if view is None:
        return _problem(round_, "There is no such page.", 404)
    try:
        os.chdir(visit.folder)  # so that messages and commands name files as the folder has them
        if visit.route in STEPS and visit.route not in (steps := round_.open_steps()):
            return Saving(f"/{steps[-1]}")
        return view(round_)
    except InputError as error:
        return _problem(round_, error.message, 422)
    except Exception as error:
        traceback.print_exc()
        cause = f"floormatch failed ({type(error).__name__}: {error}), and nothing was changed."
        return _problem(round_, f"{cause} Please report it, with what its window printed.", 500)


def _problem(round_: Round, text: Text, status: int) -> Shown:
    return Shown(rendered("problem.html", round_.words, problem=text, is_stale=False), status)
